schema_type: dataframe
title: History of an imported run
description: The stock by year, summed over areas.
strict: true
coerce: true
unique: [year]
columns:
  year:
    dtype: int64
    description: The year.
  era:
    dtype: str
    description: TIME for a year of the model, and FORE for one of its forecast.
  biomass:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The total biomass at the start of the year.
  spawners:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The spawning output.
  recruits:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The recruits at age 0, in thousands.
