schema_type: dataframe
title: Index fits of an imported run
description: The indices with lognormal errors, and another program's fit to them.
strict: true
coerce: true
unique: [series, year]
columns:
  series:
    dtype: str
    description: The index.
  year:
    dtype: int64
    description: The year.
  observed:
    dtype: float64
    in_range: {min_value: 1.0e-300, max_value: 1.0e+300}
    description: Its value.
  predicted:
    dtype: float64
    in_range: {min_value: 1.0e-300, max_value: 1.0e+300}
    description: The model's value.
  log_sd:
    dtype: float64
    in_range: {min_value: 1.0e-300, max_value: 1.0e+300}
    description: The SD of the log error, with any that the model added.
  fitted:
    dtype: bool
    description: Whether the value counts in the likelihood.
