schema_type: dataframe
title: Set records
description: >-
  One row for each set or trip, also those that caught nothing. Beside the year, it has columns for
  catch, effort and each factor, under any names. An empty cell is unknown, and never a zero.
columns:
  year:
    dtype: int64
    in_range: {min_value: 1800, max_value: 2200}
    description: The calendar or fishing year.
