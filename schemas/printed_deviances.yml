schema_type: dataframe
title: Printed deviances
description: One row for each model in a printed table of stepwise selection.
strict: true
unique: [series, part, parent, term]
columns:
  series:
    dtype: str
    str_matches: '^[^/]+$'
    description: The index that the table belongs to.
  part:
    dtype: str
    isin: [binomial, lognormal, poisson]
    description: The part of the delta model.
  parent:
    dtype: str
    nullable: true
    description: The terms already in the model, joined by " + ".
  term:
    dtype: str
    nullable: true
    description: The term added, with "*" in an interaction. Empty for the null model.
  df:
    dtype: int64
    greater_than_or_equal_to: 0
    description: The residual degrees of freedom.
  deviance:
    dtype: float64
    greater_than_or_equal_to: 0
    description: The residual deviance.
  converged:
    dtype: str
    isin: ["yes", "no"]
    description: Whether the fit was reported to have converged.
  log_likelihood:
    dtype: float64
    nullable: true
    required: false
    description: For a Poisson null model, its log likelihood, from which the others' follow.
  same_sets:
    dtype: str
    isin: ["yes", "no"]
    nullable: true
    required: false
    description: >-
      "no" where the degrees of freedom show that the model was fitted to other sets than its parent.
  correction:
    dtype: str
    nullable: true
    required: false
    description: Where the row corrects a misprinted deviance or df, how it was inferred.
