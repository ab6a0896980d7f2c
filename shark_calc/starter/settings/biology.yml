# ---- A life history gives natural mortality, a life table and steepness. ----
life_history:
  $life_form: $life_history
mortality: {}
demography:
  base: {}
steepness:
  base: {}
