schema_type: dataframe
title: Landings by region
description: Each region's share of the landings that a program reported in a year.
unique: [year, program, region]
strict: true
columns:
  program:
    dtype: str
    description: The data collection program.
  year:
    dtype: int64
    description: The calendar or fishing year.
  region:
    dtype: str
    description: Where the catch was landed.
  percent:
    dtype: float64
    in_range: {min_value: 0, max_value: 100}
    description: The region's percentage of the program's landings in that year.
metadata:
  labels: [program, region]
