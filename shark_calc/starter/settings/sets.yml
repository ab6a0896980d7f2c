# ---- Records of single sets give a standardized index, which joins the others. ----
standardization:
  surveys:
    Survey:
      sets: $sets_file
      catch: $sets_catch  # this and the next three name columns of the file
      effort: $sets_effort
      factors: $sets_factors  # tried in turn; year is always in
      covariates: $sets_covariates
      random_factors: $sets_random_factors  # columns that group sets, such as the trip
      as_written: $sets_as_written  # columns in which what looks mistyped is right
      positive: lognormal  # or poisson, which suits counts of a few fish a set
