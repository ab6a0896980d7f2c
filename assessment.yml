# All that is particular to this stock. docs/inputs.md explains the format.
format: 1
stock:
  name: dusky shark
  scientific_name: Carcharhinus obscurus
  unit: lb  # dressed weight
seed: 2006
