schema_type: dataframe
title: Likelihood of an imported run
description: Minus the log likelihood, by component and by fleet.
strict: true
coerce: true
unique: [component, fleet]
columns:
  component:
    dtype: str
    description: The kind of data, or the prior or penalty.
  fleet:
    dtype: str
    description: The fleet, or nothing for the component's total.
  value:
    dtype: float64
    description: The value, after weighting.
  weight:
    dtype: float64
    nullable: true
    description: The weight (lambda) that it was given.
