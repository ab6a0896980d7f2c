schema_type: dataframe
title: Specimens
description: One row for each animal that was aged or examined for maturity.
columns:
  sex:
    dtype: str
    required: false
    nullable: true
    isin: [F, M, female, male]
    description: The animal's sex, as a letter, a word or a code; empty if unknown.
  length:
    dtype: float64
    nullable: true
    greater_than: 0
    description: Length by the measure that the growth curve uses; in cm, unless another unit is named.
  age:
    dtype: float64
    required: false
    nullable: true
    greater_than_or_equal_to: 0
    description: Age in years; empty if it was not read.
  mature:
    dtype: int64
    required: false
    nullable: true
    isin: [0, 1]
    description: 1 if mature and 0 if immature, or a word or a stage; empty if it was not examined.
