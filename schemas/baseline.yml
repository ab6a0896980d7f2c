schema_type: dataframe
title: Accepted results
description: The results that the drift check compares with. Written by `shark-calc check --accept`.
strict: true
unique: [analysis, scenario, quantity, key, statistic]
columns:
  analysis: {dtype: str, description: The analysis.}
  scenario: {dtype: str, description: The run of that analysis.}
  quantity: {dtype: str, description: What was computed.}
  key: {dtype: str, nullable: true, description: "The year or age, if any."}
  statistic: {dtype: str, description: "The summary, such as mean or cv."}
  value: {dtype: float64, description: The result.}
  unit: {dtype: str, nullable: true, description: Its unit.}
  mc_error:
    dtype: float64
    greater_than_or_equal_to: 0
    description: Its Monte Carlo or numerical standard error.
