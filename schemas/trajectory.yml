schema_type: dataframe
title: Trajectory of another program
description: A run of any program, by year. With a column `draw`, it has each equally weighted draw.
unique: [draw, year]
strict: true
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The year. None may be missing, and none may be a forecast.
  draw:
    dtype: int64
    required: false
    description: The draw's number.
  stock_ratio:
    dtype: float64
    greater_than_or_equal_to: 0
    description: Stock size over its level at MSY, or at the proxy that the settings name.
  f_ratio:
    dtype: float64
    greater_than_or_equal_to: 0
    description: Fishing mortality over the same level.
  depletion:
    dtype: float64
    required: false
    in_range: {min_value: 0, max_value: 5}
    description: Stock size over its unfished level, as a share and not a percentage.
  biomass:
    dtype: float64
    required: false
    greater_than_or_equal_to: 0
    description: Biomass, in the run's unit.
  spawners:
    dtype: float64
    required: false
    greater_than_or_equal_to: 0
    description: Spawning output, in the run's spawning unit.
  fishing_mortality:
    dtype: float64
    required: false
    greater_than_or_equal_to: 0
    description: Fishing mortality per year.
  MSY:
    dtype: float64
    required: false
    greater_than: 0
    description: The yield at MSY or at its proxy, in the run's unit. The last year's is used.
