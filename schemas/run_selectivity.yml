schema_type: dataframe
title: Selectivity of an imported run
description: Each fleet's selectivity in the model's last year.
strict: true
coerce: true
unique: [basis, fleet, sex, size]
columns:
  basis:
    dtype: str
    description: Length, or Age with the effect of length included.
  fleet:
    dtype: str
    description: The fleet or survey.
  sex:
    dtype: str
    description: Female, Male or Both sexes.
  size:
    dtype: float64
    description: The length or the age.
  selectivity:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The share that is selected.
