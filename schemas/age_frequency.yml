schema_type: dataframe
title: Age frequency
description: The fish that one gear caught at each age, over all years. No age may be missing or repeated.
unique: [age]
strict: true
columns:
  age:
    dtype: int64
    in_range: {min_value: 0, max_value: 100}
    description: Completed years of age.
  count:
    dtype: float64
    greater_than_or_equal_to: 0
    description: The number of fish sampled at that age, not their proportion.
metadata:
  consecutive: {column: age}
