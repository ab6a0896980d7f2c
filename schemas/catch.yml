schema_type: dataframe
title: Catch
description: Dead removals by year, and optionally by fleet. No year may be missing or repeated.
unique: [year, fleet]
strict: true
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
  fleet:
    dtype: str
    required: false
    str_matches: '^[^/]+$'
    description: The fleet's name, without a slash. Without this column there is one fleet, named total.
  catch:
    dtype: float64
    greater_than_or_equal_to: 0
    description: Landings and dead discards, in the stock's unit unless the row names another.
  unit:
    dtype: str
    required: false
    description: The unit of this row's catch.
metadata:
  labels: [fleet]
  consecutive: {column: year, by: [fleet]}
  remedies:
    catch: Give the catch of {year}, or an estimate of it. Write 0 only if nothing was caught.
