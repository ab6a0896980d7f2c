schema_type: dataframe
title: Recruitment of an imported run
description: Recruits against the stock-recruit curve.
strict: true
coerce: true
unique: [year]
columns:
  year:
    dtype: int64
    description: The year.
  spawners:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The spawning output.
  expected:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The recruits on the curve.
  recruits:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The recruits with their deviation.
  deviation:
    dtype: float64
    nullable: true
    description: The log deviation, in a year that has one.
  era:
    dtype: str
    description: The program's name for the period.
