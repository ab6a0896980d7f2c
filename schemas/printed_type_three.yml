schema_type: dataframe
title: Printed Type III statistics
description: One row for each term of a final model whose Wald statistic is printed.
strict: true
unique: [series, part, term]
columns:
  series:
    dtype: str
    description: The index that the model belongs to.
  part:
    dtype: str
    isin: [binomial, lognormal, poisson]
    description: The part of the delta model.
  term:
    dtype: str
    description: The term tested.
  chi_square:
    dtype: float64
    greater_than_or_equal_to: 0
    description: The Wald statistic.
