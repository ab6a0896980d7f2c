schema_type: dataframe
title: Correlations of an imported run
description: The correlations of the derived quantities that status is worked out from.
strict: true
coerce: true
unique: [first, second]
columns:
  first:
    dtype: str
    description: A quantity's label.
  second:
    dtype: str
    description: Another's.
  correlation:
    dtype: float64
    description: Their correlation.
