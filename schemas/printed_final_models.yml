schema_type: dataframe
title: Printed final models
description: One row for each final model under a printed table of stepwise selection.
strict: true
unique: [series, part, terms]
columns:
  series:
    dtype: str
    description: The index that the model belongs to.
  part:
    dtype: str
    isin: [binomial, lognormal, poisson]
    description: The part of the delta model.
  terms:
    dtype: str
    description: The model's terms, joined by " + ".
  minus_2_res_ll:
    dtype: float64
    nullable: true
    description: Minus twice the residual log likelihood. Empty for a lognormal model of year alone, where it is computed.
