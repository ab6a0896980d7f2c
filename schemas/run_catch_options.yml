schema_type: dataframe
title: Projections of an imported run
description: What another program's production model projected under each of its options.
strict: true
coerce: true
unique: [scenario, year]
columns:
  scenario:
    dtype: str
    description: The catch or the fishing mortality that is assumed.
  year:
    dtype: int64
    description: The year.
  stock_ratio:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: Biomass over Bmsy at the start of the year.
  stock_ratio_sd:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: That value times the SD of its logarithm.
  f_ratio:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: F over Fmsy.
  f_ratio_sd:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: That value times the SD of its logarithm.
  catch:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: The catch in the year.
  catch_sd:
    dtype: float64
    nullable: true
    required: false
    in_range: {min_value: 0, max_value: 1.0e+300}
    description: That value times the SD of its logarithm.
