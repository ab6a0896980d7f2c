schema_type: dataframe
title: Landings by gear
description: Each gear's share of the landings that a program reported in a region, over all years.
unique: [gear, program, region]
strict: true
columns:
  program:
    dtype: str
    description: The data collection program.
  region:
    dtype: str
    description: Where the catch was landed.
  gear:
    dtype: str
    description: The fishing gear.
  percent:
    dtype: float64
    in_range: {min_value: 0, max_value: 100}
    description: The gear's percentage of the program's landings in that region.
metadata:
  labels: [program, region, gear]
