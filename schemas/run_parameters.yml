schema_type: dataframe
title: Parameters of an imported run
description: Each parameter of another program's model.
strict: true
coerce: true
unique: [parameter]
columns:
  parameter:
    dtype: str
    description: The program's label.
  estimate:
    dtype: float64
    description: Its estimate, or its fixed value.
  sd:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: Its standard error or posterior SD.
  is_estimated:
    dtype: bool
    description: Whether the run estimated it.
  is_deviation:
    dtype: bool
    description: Whether it is one of a series of yearly deviations.
  phase:
    dtype: float64
    nullable: true
    required: false
    description: The phase in which its estimation starts.
  lower:
    dtype: float64
    nullable: true
    required: false
    description: Its lower bound.
  upper:
    dtype: float64
    nullable: true
    required: false
    description: Its upper bound.
  is_on_bound:
    dtype: bool
    required: false
    description: Whether it lies within 1% of its range from a bound.
  prior:
    dtype: str
    nullable: true
    description: The family of its prior, if it has one.
  prior_centre:
    dtype: float64
    nullable: true
    description: The prior's mean or median, as the program takes it.
  prior_spread:
    dtype: float64
    nullable: true
    description: The prior's SD or other measure of spread, as the program takes it.
