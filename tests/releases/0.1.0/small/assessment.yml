# All that is particular to this stock. Each section adds its part of the report; to switch one on,
# remove the "# " before its lines. `shark-calc validate` checks this file and every table.
format: 1
stock:
  name: simulated shark  # as it reads in a sentence
  unit: t  # of catch and biomass
seed: 1

# ---- Catch and indices. Each "source" is printed in the report, so cite the real one. ----
catch:
  base:
    table: {file: data/inputs/simulated-catch.csv, source: 'simulated-catch.csv, as supplied'}
    unit_factors: {}  # for a column in another unit, such as {kg: 0.001}

indices:
  table: {file: data/inputs/simulated-index.csv, source: 'simulated-index.csv, as supplied', cv_file: data/inputs/simulated-cv.csv}
  default_cv: null  # the CV of a value that has none; null makes that an error

# ---- Records of single sets give a standardized index, which joins the others. ----
standardization:
  surveys:
    Survey:
      sets: {file: data/inputs/simulated-sets.csv, source: 'simulated-sets.csv, as supplied'}
      catch: sharks  # this and the next three name columns of the file
      effort: [hooks]
      factors: [area, season]  # tried in turn; year is always in
      covariates: []
      positive: lognormal  # or poisson, which suits counts of a few fish a set

# ---- A life history gives natural mortality, a life table and steepness. ----
life_history:
  parameters: {file: data/inputs/simulated-life-history.csv, source: 'simulated-life-history.csv, as supplied'}
mortality: {}
demography:
  base: {}
steepness:
  base: {}

# ---- Surplus production, without and with process error. ----
production:
  base:
    priors: &priors
      r: {distribution: life_table}  # {distribution: life_table} takes it from `demography`
      # By default K is log-uniform from 1 to 1000 times the largest catch, and the stock starts
      # near it. Change these if you know more, or if fishing began before the catch series.
      # K: {distribution: lognormal, mean: 200000, cv: 1}
      # initial_depletion: {distribution: lognormal, mean: 0.9, cv: 0.2, upper: 1.1}
    bmsy_over_k: &shape 0.5  # Schaefer's curve; or another share of K, or life_table
  # Other runs are written as changes to the base.
  # scenarios:
  #   late_peak: {bmsy_over_k: 0.6}

state_space:
  base:
    priors:
      <<: *priors  # the same as above
    bmsy_over_k: *shape
    # To match a JABBA run, give its priors by their medians, and its observation model:
    # likelihood: {catchability: uniform, fixed_sd: 0.2}

# ---- Models with ages, which need the life history. ----
selectivity:
  curves:  # Replace this stand-in with a named curve for each gear; add c50 and d for a dome.
    Assumed:
      a50: 1  # the age of half selection
      b: 1
      fleets: [Longline, Gillnet]
      indices: [Logbook, Survey]
age_structured:
  base:
    series_in_weight: &in_weight []  # the indices that measure biomass; the others count fish
catch_free:
  base:
    first_year: 1985  # taken as unfished; leave out early years of negligible catch
    series_in_weight: *in_weight
    fleets: {Longline: {}}  # without `effort`, fleets cannot be told apart, so one stands for all

# ---- What a review panel asks for. Each covers every model's base, or the `runs` listed. ----
status:
  minimum_stock_size: 0.5  # overfished below this share of Bmsy; or one_minus_m
  f_limit: 1  # overfishing above this multiple of Fmsy,
  f_years: 1  # averaged over this many last years
rebuilding:
  probability: 0.5  # of being at or above Bmsy
diagnostics:
  peels: 5
  restarts: 3

# ---- Axes of uncertainty, for `shark-calc grid`. ----
# grid:
#   run: production/base
#   axes:
#     shape:
#       schaefer: {}
#       late_peak: {change: {bmsy_over_k: 0.6}}
