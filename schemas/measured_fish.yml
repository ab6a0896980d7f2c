schema_type: dataframe
title: Measured fish
description: One row for each fish that a survey or fishery measured. Other columns are ignored.
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The year of capture.
  length:
    dtype: float64
    nullable: true
    required: false
    greater_than: 0
    description: Length, by one measure and in one unit throughout; empty if not measured.
  weight:
    dtype: float64
    nullable: true
    required: false
    greater_than: 0
    description: Weight, in one unit throughout; empty if not weighed.
  age:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 100}
    description: Age in years; empty if it was not read.
  region:
    dtype: str
    nullable: true
    required: false
    description: The region of capture, which divides the length frequencies.
  stage:
    dtype: str
    nullable: true
    required: false
    description: The life stage, such as juvenile or adult, which the map shows.
  latitude:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: -90, max_value: 90}
    description: Decimal degrees north; negative for south.
  longitude:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: -180, max_value: 360}
    description: Decimal degrees east; negative for west.
metadata:
  labels: [region, stage]
