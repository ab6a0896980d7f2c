schema_type: dataframe
title: Printed yearly summaries of sets
description: What a paper prints of each year's sets. A series leaves empty the columns that it lacks.
strict: true
unique: [series, year]
columns:
  series:
    dtype: str
    str_matches: '^[^/]+$'
    description: The index.
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar year.
  sets:
    dtype: int64
    nullable: true
    greater_than: 0
    description: The number of sets or trips.
  positive_sets:
    dtype: int64
    nullable: true
    greater_than_or_equal_to: 0
    description: How many of them caught the species.
  fish:
    dtype: int64
    nullable: true
    greater_than_or_equal_to: 0
    description: The number of fish caught.
  proportion:
    dtype: float64
    nullable: true
    in_range: {min_value: 0, max_value: 1}
    description: The proportion of positive sets, where it does not follow from the counts.
  nominal:
    dtype: float64
    nullable: true
    greater_than_or_equal_to: 0
    description: The mean catch per unit effort.
  index:
    dtype: float64
    nullable: true
    greater_than: 0
    description: The standardized catch per unit effort.
  cv:
    dtype: float64
    title: CV
    nullable: true
    greater_than: 0
    description: The CV of the standardized index.
