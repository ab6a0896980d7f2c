schema_type: dataframe
title: Life history of an imported run
description: Rates and sizes at age in the model's last year.
strict: true
coerce: true
unique: [sex, age]
columns:
  sex:
    dtype: str
    description: Female, Male or Both sexes.
  age:
    dtype: int64
    description: The age in years.
  length:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The mean length at the start of the year.
  weight:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The mean weight then.
  maturity:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The share that is mature.
  fecundity:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The spawning output of one animal, mature or not.
  natural_mortality:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: M, per year.
