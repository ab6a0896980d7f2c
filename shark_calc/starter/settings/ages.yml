# ---- Models with ages, which need the life history. ----
selectivity:
  curves:  # Replace this stand-in with a named curve for each gear; add c50 and d for a dome.
    Assumed:
      a50: 1  # the age of half selection
      b: 1
      fleets: $fleets
      indices: $series
age_structured:
  base:
    series_in_weight: &in_weight []  # the indices that measure biomass; the others count fish
catch_free:
  base:
    first_year: $first_year  # taken as unfished; leave out early years of negligible catch
    series_in_weight: *in_weight
    fleets: $main_fleet  # without `effort`, fleets cannot be told apart, so one stands for all
