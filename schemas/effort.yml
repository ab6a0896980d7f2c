schema_type: dataframe
title: Fishing effort
description: Relative effort by fleet and year. No year may be missing or repeated.
unique: [year, fleet]
strict: true
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
  fleet:
    dtype: str
    str_matches: '^[^/]+$'
    description: The fleet's name, without a slash.
  effort:
    dtype: float64
    greater_than_or_equal_to: 0
    description: Fishing effort, on any scale.
metadata:
  labels: [fleet]
  consecutive: {column: year, by: [fleet]}
