# ---- Surplus production, without and with process error. ----
production:
  base:
    priors: &priors
      r: $r  # {distribution: life_table} takes it from `demography`
      # By default K is log-uniform from 1 to 1000 times the largest catch, and the stock starts
      # near it. Change these if you know more, or if fishing began before the catch series.
      ${k_comment}K: $k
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
