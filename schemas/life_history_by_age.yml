schema_type: dataframe
title: Life history by age
description: Vital rates of females, with one row for each age from 0 to the maximum.
strict: true
unique: [age]
metadata:
  consecutive: {column: age}
columns:
  age:
    dtype: int64
    in_range: {min_value: 0, max_value: 500}
    description: Age in years.
  natural_mortality:
    dtype: float64
    required: false
    greater_than: 0
    description: Instantaneous natural mortality per year, from this birthday to the next.
  proportion_mature:
    dtype: float64
    required: false
    in_range: {min_value: 0, max_value: 1}
    description: The share of females that are mature.
  fecundity:
    dtype: float64
    required: false
    greater_than_or_equal_to: 0
    description: Pups of both sexes per year, averaged over all females of the age, mature or not.
  weight:
    dtype: float64
    required: false
    greater_than: 0
    description: Whole weight in kg.
