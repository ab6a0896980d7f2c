# All that is particular to this stock. Each section adds its part of the report; to switch one on,
# remove the "# " before its lines. `shark-calc validate` checks this file and every table.
format: 1
stock:
  name: $name  # as it reads in a sentence
  unit: $unit  # of catch and biomass
seed: 1
