# All that is particular to this stock. Each section adds its part of the report; to switch one on,
# remove the "# " before its lines. `shark-calc validate` checks this file and every table.
format: 1
stock:
  name: $name  # as it reads in a sentence
  unit: $unit  # of catch and biomass
seed: 1

# ---- Catch and indices. Each "source" is printed in the report, so cite the real one. ----
catch:
  base:
    table: $catch
    unit_factors: $unit_factors  # for a column in another unit, such as {kg: 0.001}

indices:
  table: $indices
  default_cv: $default_cv  # the CV of a value that has none; null makes that an error
