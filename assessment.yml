# All that is particular to this stock. docs/inputs.md explains the format.
format: 1
stock:
  name: dusky shark
  scientific_name: Carcharhinus obscurus
  unit: lb  # dressed weight
seed: 2006

# ---- Fisheries: catch, indices, effort, selectivity and size ----

# ---- Catch-rate standardization ----

# ---- Biology ----

# ---- Surplus production without process error ----

# ---- State-space surplus production ----

# ---- The catch-free model ----

# ---- The age-structured model with catches ----

# ---- Status, rebuilding and diagnostics ----
