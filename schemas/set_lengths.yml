schema_type: dataframe
title: Lengths from a survey's sets
description: One row for each fish measured in a survey whose catch rates are standardized.
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
  length:
    dtype: float64
    greater_than: 0
    description: The fish's length in centimetres.
  group:
    dtype: str
    required: false
    description: The fish's age group or sex, to show apart in length frequencies.
