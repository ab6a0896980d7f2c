schema_type: dataframe
title: Catch reports
description: What each data collection program reported. Programs in one stratum count the same fish; strata add up.
unique: [year, fleet, stratum, program]
strict: true
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
  fleet:
    dtype: str
    str_matches: '^[^/]+$'
    description: The fleet's name, without a slash.
  stratum:
    dtype: str
    description: The part of the fleet's catch that the program covers, such as a region.
  program:
    dtype: str
    str_matches: '^[^/]+$'
    description: The data collection program's name, without a slash.
  catch:
    dtype: float64
    nullable: true
    greater_than_or_equal_to: 0
    description: The report in the stock's unit. Empty if it is in numbers.
  number:
    dtype: float64
    nullable: true
    required: false
    greater_than_or_equal_to: 0
    description: The report in numbers of fish. Empty if it is in the stock's unit.
