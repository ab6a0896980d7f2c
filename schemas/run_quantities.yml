schema_type: dataframe
title: Derived quantities of an imported run
description: What another program derived from its estimates, under its own labels.
strict: true
coerce: true
unique: [label]
columns:
  label:
    dtype: str
    description: The program's label.
  value:
    dtype: float64
    nullable: true
    description: The estimate.
  sd:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: Its standard error, if the run has one.
