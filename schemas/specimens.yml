schema_type: dataframe
title: Specimens
description: One row for each animal that was aged or examined for maturity.
columns:
  sex:
    dtype: str
    nullable: true
    isin: [F, M, female, male]
    description: The animal's sex; empty if unknown.
  length:
    dtype: float64
    nullable: true
    greater_than: 0
    description: Length in cm, by the measure that the growth curve uses.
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
    description: 1 if mature and 0 if immature; empty if it was not examined.
