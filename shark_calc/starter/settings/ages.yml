# ---- Models with ages, which need the life history. ----
age_structured:
  base:
    series_in_weight: []  # the indices that measure biomass; the others count fish
catch_free:
  base:
    first_year: $first_year  # the stock is taken to be unfished then
    series_in_weight: []
# A fleet or index without a curve is assumed to select as maturity does. State better ones:
# selectivity:
#   curves:
#     longline: {a50: 4, b: 1, fleets: [total], indices: [Survey]}
