# ---- Catch and indices. Each "source" is printed in the report, so cite the real one. ----
catch:
  base:
    table: $catch
    unit_factors: $unit_factors  # for a column in another unit, such as {kg: 0.001}

indices:
  table: $indices
  default_cv: $default_cv  # the CV of a value that has none; null makes that an error
