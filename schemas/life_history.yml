schema_type: dataframe
title: Life-history parameters
description: One row for each parameter of growth, maturity, reproduction or mortality.
unique: [parameter, sex]
columns:
  parameter:
    dtype: str
    isin:
      - linf
      - k
      - t0
      - weight_a
      - weight_b
      - fork_slope
      - fork_intercept
      - length_50_mature
      - length_95_mature
      - age_50_mature
      - age_95_mature
      - reported_length_at_maturity
      - largest_length
      - smallest_pup_length
      - largest_pup_length
      - length_at_birth
      - oldest_observed_age
      - maximum_age
      - litter_size
      - reproductive_cycle
      - female_fraction
      - natural_mortality
      - mortality_decline
      - pup_survival
      - temperature
    description: The parameter's name. Lengths are in cm, weights in kg and times in years.
  sex:
    dtype: str
    required: false
    nullable: true
    isin: [female, male]
    description: The sex that the value is for; empty for both.
  value:
    dtype: float64
    description: The parameter's value.
  reference:
    dtype: str
    required: false
    nullable: true
    description: The study that the value comes from.
