schema_type: dataframe
title: Data of an imported run
description: The years for which each fleet has each kind of data.
strict: true
coerce: true
unique: [kind, fleet, year]
columns:
  kind:
    dtype: str
    description: The kind of data.
  fleet:
    dtype: str
    description: The fleet or survey.
  year:
    dtype: int64
    description: The year.
  fitted:
    dtype: bool
    description: Whether any of it counts in the likelihood.
