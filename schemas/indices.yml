schema_type: dataframe
title: Abundance indices
description: Relative abundance by series and year. A year without a value has no row, or empty cells.
unique: [year, series]
strict: true
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
  series:
    dtype: str
    str_matches: '^[^/]+$'
    description: The name of the survey or fishery, without a slash.
  index:
    dtype: float64
    nullable: true
    greater_than: 0
    description: Relative abundance, on any scale.
  cv:
    dtype: float64
    title: CV
    nullable: true
    required: false
    greater_than: 0
    description: The standard error divided by the index; 0.3 means 30%.
metadata:
  labels: [series]
  remedies:
    index: The models take its logarithm. If {series} has no usable value for {year}, leave both "index" and "cv" empty.
    cv: If {series} has no value for {year}, leave both "index" and "cv" empty.
