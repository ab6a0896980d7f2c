schema_type: dataframe
title: Composition fits of an imported run
description: The length and age samples that count in the likelihood, by bin.
strict: true
coerce: true
columns:
  kind:
    dtype: str
    description: Length or Age.
  fleet:
    dtype: str
    description: The fleet or survey, and whether the sample is of discards or of the retained catch.
  year:
    dtype: int64
    description: The year.
  sample:
    dtype: int64
    description: Numbers the samples, since a year may have several.
  sex:
    dtype: str
    description: Female, Male or Both sexes.
  bin:
    dtype: float64
    description: The lower edge of the bin.
  observed:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The share of the sample in the bin.
  expected:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The model's share.
  residual:
    dtype: float64
    nullable: true
    description: The Pearson residual.
  sample_size:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The sample size after weighting.
