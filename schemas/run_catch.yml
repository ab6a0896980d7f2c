schema_type: dataframe
title: Catch of an imported run
description: The dead catch that another program's model removed.
strict: true
coerce: true
unique: [fleet, year]
columns:
  fleet:
    dtype: str
    description: The fleet.
  year:
    dtype: int64
    description: The year.
  catch:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The dead catch in weight, summed over seasons and areas.
  observed:
    dtype: float64
    nullable: true
    required: false
    description: The catch that the model was given, in the fleet's own unit.
  expected:
    dtype: float64
    nullable: true
    required: false
    description: The model's value for that catch.
  numbers:
    dtype: float64
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The dead catch in thousands of animals.
