schema_type: dataframe
title: Priors of an imported run
description: The priors of another program's production model, each with its two terms.
strict: true
coerce: true
unique: [parameter]
columns:
  parameter:
    dtype: str
    description: The program's label for the parameter or quantity.
  family:
    dtype: str
    description: Lognormal, Normal, Beta, Inverse gamma or Log-gamma.
  first:
    dtype: float64
    description: A lognormal's median, a normal's mean, or the first shape of the others.
  second:
    dtype: float64
    in_range: {min_value: 1.0e-300, max_value: 1.0e+300}
    description: The log SD, the SD, a beta's second shape, or the gamma's rate.
