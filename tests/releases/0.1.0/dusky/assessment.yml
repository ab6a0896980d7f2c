# All that is particular to this stock. docs/inputs.md explains the format.
format: 1
stock:
  name: dusky shark
  scientific_name: Carcharhinus obscurus
  unit: lb  # dressed weight
seed: 2006

# ---- Fisheries: catch, indices, effort, selectivity and size ----

catch:
  base:
    label: Reported catch
    reports:  # within a stratum the largest report stands; strata add up
      file: data/inputs/catch-reports.csv
      source: Cortés et al. 2006, Tables 2.1-2.3 (model-transcribed)
    # Pounds per fish. Not printed: each is weight over number in the survey's largest year.
    mean_weights: {MRFSS: 13.56647, Headboat: 10.291, TXPWD: 6.576}
    discards:
      bottom_longline_discards: {of: southeast, rate: 0.0631, first_year: 1992}
  scenarios:
    commercial:
      label: Commercial only
      fleets: [commercial, pelagic_discards, bottom_longline_discards]
    recreational: {label: Recreational only, fleets: [recreational]}
    alternative:  # section 4.1.1.6
      label: Alternative catch
      from_effort:
        fleets:
          {commercial: BLL, bottom_longline_discards: BLL, recreational: REC, pelagic_discards: PL}
        trusted_years: [1993, 1999]  # inferred from Table 4.6
        closed_from: 2002
        closed_fraction: 0.1
    alternative_as_written:
      extends: alternative
      label: Alternative catch, as written
      from_effort: {trusted_years: [1993, 2003]}
  sectors:
    discards: [pelagic_discards, bottom_longline_discards]
  share_years: [1992, 2002]  # all three sectors have data
  by_region:
    file: data/inputs/landings-by-region.csv
    source: Cortés et al. 2006, Tables 2.5 and 2.7 (model-transcribed)
  by_gear:
    file: data/inputs/landings-by-gear.csv
    source: Cortés et al. 2006, Tables 2.6 and 2.8 (model-transcribed)

indices:
  table:
    file: data/inputs/indices.csv
    source: Cortés et al. 2006, Table 4.3 (model-transcribed)
  periods:  # tested for a trend, beside each whole series
    BLLOP: [[1994, 1997], [1997, 2000], [2000, 2003], [1994, 2000]]
    VIMS: [[1974, 1990], [1990, 2003], [1979, 2003], [1989, 2003]]
    LPS: [[1986, 1995], [1996, 2001], [2001, 2003]]

effort:  # PL pelagic longline, BLL bottom longline, REC recreational
  table:
    file: data/inputs/pelagic-effort.csv
    source: Cortés et al. 2006, Table 4.1, from ICCAT hook counts (model-transcribed)
  extend: {to: 2003, mean_of: [1990, 1996]}
  derive:
    reference: PL
    removals:  # fleets or strata of the catch; the split is inferred from the printed ratios
      BLL: [southeast, bottom_longline_discards]
      REC: [recreational]
      PL: [northeast, pelagic_discards]
    ratio_years: [1993, 1999]
    growth_years: [1970, 1990]
    early_fraction: 0.01
    decimals: 2

selectivity:  # Table 2.17 and Figure 2.23. To fit a curve, give `ages` or `sample` instead.
  curves:
    BLLOP: {a50: 4, b: 1, c50: 32, d: 4, fully_selected: [11, 25],
            indices: [BLLOP, CFL], fleets: [commercial, bottom_longline_discards, BLL]}
    VIMS: {a50: 2, b: 1, c50: 28, d: 5, fully_selected: [5, 12], indices: [VIMS]}
    LPS: {a50: 2, b: 0.75, c50: 24, d: 5, fully_selected: [4, 13],
          indices: [LPS], fleets: [recreational, REC]}
    Weighout: {a50: 2, b: 0.6, c50: 28, d: 5, fully_selected: [5, 12],
               indices: [LPL], fleets: [pelagic_discards, PL]}

# The lengths behind Table 2.9 were not published. Name them here to add their tables and figures.
# size:
#   samples:
#     BLLOP:
#       table: {file: data/inputs/observed-fish.csv, source: ...}
#       maturity_length: 225

# ---- Catch-rate standardization ----
standardization:
  surveys:
    coastspan:
      # The survey's records are unpublished. Name them, and they replace the simulation:
      # sets: {file: data/inputs/coastspan-sets.csv, source: ...}
      # lengths: {file: data/inputs/coastspan-lengths.csv, source: ...}
      feeds_models: false  # these are sandbar sharks
      catch: {All juveniles: total, Young of the year: young, Age 1+: older}
      effort: effort  # 50-hook hours
      factors: [region, depth, month]
      simulate:  # The design is the survey's. Every effect, trend and length is invented.
        first_year: 2001
        sets: [56, 56, 56, 56, 56, 55, 56, 56, 56]
        effects:
          region: {NW: -0.8, NC: -0.6, NE: -0.4, CW: 0.8, CC: 0, CE: 0.6, SW: 1, SC: -0.8, SE: 0.2}
          depth: {0-2 m: 0.3, 2-5 m: 0.5, 5-10 m: -0.2, 10+ m: -0.6}
          month: {July: 0, August: 0}
        groups:
          young:
            label: Young of the year
            abundance: [1.4, 1.3, 1.1, 0.9, 0.7, 0.6, 0.7, 0.9, 1.1]
            positive_share: 0.25
            length_mean: 52
            length_cv: 0.08
          older:
            label: Age 1+
            abundance: [2.2, 2.2, 2, 1.8, 1.5, 1.2, 1, 1, 1.2]
            positive_share: 0.45
            length_mean: 80
            length_cv: 0.18
deviance_tables:  # Rechecks the printed standardizations, whose records are unpublished.
  deviances:
    file: data/inputs/deviances.csv
    source: Cortés et al. 2006, Tables 2.10, 2.13 and 2.15; McCandless 2010, Tables 1, 3 and 5; model-transcribed, with two rows corrected
  final_models:
    file: data/inputs/final-models.csv
    source: Cortés et al. 2006, Tables 2.10, 2.13 and 2.15; McCandless 2010, Tables 1, 3 and 5; model-transcribed
  type_three:
    file: data/inputs/type-three.csv
    source: McCandless 2010, Tables 1, 3 and 5; model-transcribed
  yearly:
    file: data/inputs/yearly-sets.csv
    source: Cortés et al. 2006, Table 2.12; McCandless 2010, Tables 2, 4 and 6; model-transcribed
  rule: {exact_lognormal_test: false}  # inferred
  ratio_decimals: 4  # inferred
  limit_multiplier: 2  # inferred
  changes: [[2001, 2002], [2005, 2008], [2008, 2009]]

# ---- Biology ----
life_history:
  parameters:
    file: data/inputs/life-history.csv
    source: Cortés et al. (2006), Table 3.1 and sections 3.4, 3.5 and 4.1.2; model-transcribed

mortality:
  # The text takes a median age at maturity of 20; that its "40+" is age 51 is inferred.
  conventions: {age_at_maturity: 20, oldest_age: 51}
  # The stocks of Cortés and Brooks (2005). Their conventions are inferred from Tables 2-4.
  other_stocks:
    sandbar:
      label: Sandbar
      parameters:
        file: data/inputs/life-history-sandbar.csv
        source: Cortés and Brooks (2005), Table 1; model-transcribed
      lengths: {growth: total, weight: fork}
      conventions: {plateau_in_average: false, curve_last_age: 40}
    blacktip_gulf:
      label: Gulf blacktip
      parameters:
        file: data/inputs/life-history-blacktip-gulf.csv
        source: Cortés and Brooks (2005), Table 1; model-transcribed
      conventions: {plateau_in_average: false, curve_last_age: 15}
    blacktip_atlantic:
      label: Atlantic blacktip
      parameters:
        file: data/inputs/life-history-blacktip-atlantic.csv
        source: Cortés and Brooks (2005), Table 1; model-transcribed
      lengths: {growth: fork, weight: total, relation_unit: mm}
      conventions: {plateau_in_average: false, curve_last_age: 20, pauly_total_length: false}
  priors:  # Those of the 2002 assessment, as Cortés and Brooks (2005) quote them.
    sandbar:
      label: Sandbar
      mortality: {distribution: lognormal, mean: 0.18, cv: 0.25, lower: 0.10, upper: 0.40}
      pup_survival: {distribution: normal, mean: 0.60, cv: 0.15, lower: 0.30, upper: 0.80}
    blacktip:
      label: Blacktip
      mortality: {distribution: lognormal, mean: 0.22, cv: 0.35, lower: 0.12, upper: 0.40}
      pup_survival: {distribution: normal, mean: 0.52, cv: 0.35, lower: 0.35, upper: 0.75}

demography:
  base:
    label: Reconstructed
    # Stated in Table 3.2 and sections 3.6 and 3.7.
    lifespan: [39, 51]
    survival_range: {likeliest: [peterson_wroblewski_wet, lorenzen_weight], decimals: 2}
    litter_sd: 2.05
    litter_range: [2, 12]
    reproductive_cycles: [2, 3]
    first_breeding_age: 21
    pup_survival_twice: true
    # Inferred from the printed results.
    independent_ages: true
    mothers_last_year: false
    elasticity_extra_year: true
    adult_ages: [20, 21]
  scenarios:
    as_written: {mothers_last_year: true, elasticity_extra_year: false, adult_ages: [21]}
    no_ogive: {extends: as_written, apply_ogive: false}
    shared_draws: {extends: as_written, independent_ages: false, pup_survival_twice: false}

steepness:
  base: {label: Dusky}
  scenarios:
    triennial: {label: "Dusky, triennial", reproductive_cycle: 3}
    late_pupping: {label: "Dusky, late pupping", maturity_lag: 1, spawning_time: 0.5}
    # The paper on biological inputs prints no fecundity, so these ranges are ours.
    sandbar:
      stock: sandbar
      estimators: [chen_watanabe, lorenzen_weight]
      litter_sizes: [6, 8, 10, 12]
      reproductive_cycle: 2
    blacktip_gulf:
      extends: sandbar
      label: Gulf blacktip
      stock: blacktip_gulf
      litter_sizes: [3, 4, 5, 6]
    blacktip_atlantic: {extends: blacktip_gulf, label: Atlantic blacktip, stock: blacktip_atlantic}

# ---- Surplus production without process error ----
production:
  # The BSP baseline as it was evidently run. Lines marked "inferred" depart from the 2006 text,
  # and `as_written` undoes them. docs/methods/production.md explains each option.
  base:
    label: Reconstructed
    first_year: 1974  # the catch of 1974-1980 is the parameter C0
    priors:
      K: {distribution: log_uniform, lower: 10, upper: 1500000000}
      r: {distribution: lognormal, mean: 0.023, log_sd: 0.01, lower: 0.001, upper: 2}  # SD inferred
      initial_depletion: {distribution: lognormal, mean: 0.85, log_sd: 0.2, lower: 0.2, upper: 1.1}
      # Inferred: the mean catch of 1981-2002, and the SD.
      C0: {distribution: lognormal, mean: 305275, log_sd: 1, lower: 10, upper: 1000000}
    likelihood:
      weighting: scaled_cv  # method 3
      catchability: unweighted  # inferred
      timing: mid_year  # inferred
    reported_biomass: end_of_year  # inferred
    sampler: {monte_carlo_error: 0.004}  # tighter than the default, to compare with printed CVs
    projection: {catch_multiples: [0, 1]}
  scenarios:
    # From the text's settings to the base, one convention at a time.
    as_written:
      priors:
        r: {log_sd: 0.42}
        C0: {mean: 292580, log_sd: 0.2}
      likelihood: {catchability: weighted, timing: start_of_year}
      reported_biomass: start_of_year
      sampler: null
    step_r: {extends: as_written, label: Narrow prior for r, priors: {r: {log_sd: 0.01}}}
    step_early_catch:
      extends: step_r
      label: Wide prior for early catch
      priors: {C0: {mean: 305275, log_sd: 1}}
    step_catchability:
      extends: step_early_catch
      label: Unweighted catchability
      likelihood: {catchability: unweighted}
    step_timing: {extends: step_catchability, label: Mid-year indices, likelihood: {timing: mid_year}}
    catchability_only:  # the one convention that matters, changed alone
      extends: as_written
      label: As written, unweighted catchability
      likelihood: {catchability: unweighted}

    # Table 4.4: the spreadsheet variant. Its unbounded priors and `feedback` are inferred.
    spreadsheet:
      extends: as_written
      priors:
        initial_depletion: {lower: null, upper: null}
        C0: {mean: 305275, lower: null, upper: null}
      likelihood: {weighting: profiled_cv}
      sampler: {monte_carlo_error: 0.005}
      projection: {process_sd: 0.1, autocorrelation: 0.5, feedback: false}
    spreadsheet_feedback:
      extends: spreadsheet
      label: Spreadsheet, errors fed back
      sampler: null
      projection: {feedback: true}

    # Table 4.5: weighting. The variance factors are inferred.
    method_1: {likelihood: {weighting: equal, variance_factor: 0.5}}
    method_6: {likelihood: {weighting: input_cv, variance_factor: 0.5}}
    method_10: {likelihood: {weighting: equal, variance_factor: 1}}
    common_variance:  # method 10 as the text describes it
      label: One estimated variance
      likelihood: {weighting: common_variance}
      sampler: null

    # Table 4.6: the sampler, priors and catch.
    multivariate_t: {sampler: {importance_function: multivariate_t, max_draws: 500000}}
    lower_k: {label: Lower K, priors: {K: {lower: 300000, upper: 30000000}}}
    alternative_catch:
      catch: alternative
      first_year: null
      priors: {C0: null}
      projection: {reference_catch: 13290}  # the reported catch of 2003; inferred
    higher_initial_biomass: {priors: {initial_depletion: {mean: 1}}}

    # Table 4.7: sets of indices.
    no_vims: {label: Without VIMS, series: [LPS, BLLOP, CFL, LPL]}
    no_lps: {label: Without LPS, series: [VIMS, BLLOP, CFL, LPL]}
    no_bllop: {label: Without BLLOP, series: [VIMS, LPS, CFL, LPL]}
    no_cfl: {label: Without CFL, series: [VIMS, LPS, BLLOP, LPL]}
    no_lpl: {label: Without LPL, series: [VIMS, LPS, BLLOP, CFL]}
    commercial: {label: Commercial only, series: [BLLOP, CFL, LPL]}
    recreational: {label: Recreational only, series: [LPS]}
    survey: {label: VIMS only, series: [VIMS]}

    # Beyond the 2006 assessment.
    pella_tomlinson:
      label: Reconstructed, Pella-Tomlinson
      bmsy_over_k: life_table
      sampler: null
    pella_tomlinson_as_written:
      extends: as_written
      label: As written, Pella-Tomlinson
      bmsy_over_k: life_table
    pella_tomlinson_spreadsheet:
      extends: spreadsheet
      label: Spreadsheet, Pella-Tomlinson
      bmsy_over_k: life_table
      sampler: null
    doubled_r:  # section 5.2 mentions such a run, without numbers
      extends: as_written
      label: As written, r doubled
      priors: {r: {mean: 0.046}}
    default_likelihood:  # the stated priors, with the likelihood that a new stock would get
      extends: as_written
      label: As written, integrated likelihood
      likelihood: null

# ---- State-space surplus production ----
state_space:
  base:
    label: Reconstructed
    first_year: 1974
    priors:
      # Inferred: Table 4.4 gives r a CV of 0.01, and C0 has the mean that the BSP runs imply.
      r: {distribution: lognormal, mean: 0.023, log_sd: 0.01, lower: 0.01, upper: 0.5}
      C0: {distribution: normal, mean: 305275, sd: 57735}
      K: {distribution: log_uniform, lower: 10, upper: 1500000000}
      initial_depletion: {distribution: lognormal, mean: 0.85, log_sd: 0.2, lower: 0.2, upper: 1.1}
      # Meyer and Millar's priors, whose SDs have the quantiles that section 4.1.1.4 states.
      process_variance: {distribution: inverse_gamma, shape: 3.785518, scale: 0.010223}
      observation_variance: {distribution: inverse_gamma, shape: 1.708603, scale: 0.008613854}
    likelihood: {catchability: analytic, variance: shared, index_cv: ignore}
    sampler: {draws: 4000}  # Raftery and Lewis's diagnostic needs 3746.
    projection: {catch_multiples: [0, 1]}
  scenarios:
    as_written:
      priors: {r: {log_sd: 0.42}, C0: {mean: 292580}}
      sampler: {draws: 1000}
    # The limit is a guess made to match the printed K, so the ledger does not count this run.
    limited_k:
      label: K limited
      priors: {K: {upper: 30000000}}
      sampler: {draws: 1000}
    per_series:
      label: A variance for each index
      likelihood: {variance: per_series}
      sampler: {draws: 1000}
    cv_weights:
      label: Weighted by CV
      likelihood: {index_cv: weight}
      sampler: {draws: 1000}
    estimated_q:
      label: Catchability estimated
      likelihood: {catchability: estimated}
      sampler: {draws: 1000}
    pella_tomlinson:
      label: Pella-Tomlinson
      bmsy_over_k: life_table
      sampler: {draws: 1000}
    defaults:
      extends: as_written
      label: Variance added to the CVs
      priors: {process_variance: null, observation_variance: null}
      likelihood: null

# ---- The catch-free model ----
catch_free:
  base:
    label: BASE
    # Stated in section 4.1.2.1 of Cortés et al. (2006).
    first_year: 1960
    deviations: {autocorrelation: 0.5, variance: 0.1}
    pup_survival: {distribution: lognormal, median: 0.78, cv: 0.3, lower: 0.5, upper: 0.98}
    series_in_weight: [CFL]
    # Inferred from the printed results. Every coefficient's prior is flat, within the bounds of
    # Table 4.2 but for the two of 0.25, which exclude the printed F of several runs.
    fleets:
      BLL:
        historic: {f: constant, prior: {distribution: uniform, lower: 0, upper: 0.7}}
        modern: {f: effort, prior: {distribution: uniform, lower: 0, upper: 2.5}}
      REC:
        historic: {f: constant, prior: {distribution: uniform, lower: 0, upper: 0.7}}
        modern: {f: effort, prior: {distribution: uniform, lower: 0, upper: 2.5}}
      PL:
        historic: {f: effort, prior: {distribution: uniform, lower: 0, upper: 0.3}}
        modern: {f: last_historic, prior: {distribution: uniform, lower: 0, upper: 2.5}}
    natural_mortality: {at_birth: 0.25, decline: 0.05}
    maturity_lag: 1
    weighting: scaled
    relative_biomass: {1974: {value: 0.83, cv: 0.005}}  # The printed CV shows it held fast.
    dominant_fleet: BLL  # The mode that the printed Fmsy implies; it is not the best one.
  scenarios:
    s1:
      label: S1
      weighting: equal
      relative_biomass: {1960: {value: 1}, 1974: {cv: null}}
      dominant_fleet: REC
    s2: {label: S2, relative_biomass: null}
    s3: {label: S3, use_effort: false}
    s4: {extends: s1, label: S4, use_effort: false}
    s5: {extends: s4, label: S5, relative_biomass: null}
    s6: {label: S6, natural_mortality: {at_birth: 0.03, decline: 0}, dominant_fleet: REC}
    s7: {label: S7, natural_mortality: {at_birth: 0.10, decline: 0}, dominant_fleet: REC}
    best_mode: {label: "BASE, best mode", dominant_fleet: null}
    # Conventions tried, for the reproduction appendix.
    stated_cv: {label: CVs as given, weighting: stated}
    additive: {label: Variance added to the CVs, weighting: additive, dominant_fleet: null}
    start_of_year: {label: Start-of-year indices, index_timing: 0}
    all_in_weight: {label: Every index in weight, series_in_weight: [VIMS, LPS, BLLOP, CFL, LPL]}
    loose_1974: {label: CV of 0.2 for the biomass of 1974, relative_biomass: {1974: {cv: 0.2}}}
    narrow_pups: {label: CV of 0.25 for pup survival, pup_survival: {cv: 0.25}}
    # Keeping the lognormal's factor 1/s is the same, at the mode, as a median of 0.78/(1 + CV²).
    density: {label: Prior of pup survival with 1/s, pup_survival: &density {median: 0.7156}}
    density_s1: {extends: s1, label: Prior of pup survival with 1/s, pup_survival: *density}
    narrow_s3: {extends: s3, label: CV of 0.25 for pup survival, pup_survival: {cv: 0.25}}
    narrow_s7: {extends: s7, label: CV of 0.25 for pup survival, pup_survival: {cv: 0.25}}
    stated_priors:
      label: Priors as written
      dominant_fleet: null
      fleets: &stated_fleets
        BLL:
          modern: {prior: {distribution: lognormal, median: 0.03, cv: 0.2, upper: 0.25}}
        REC:
          modern: {prior: {distribution: lognormal, median: 0.15, cv: 0.35, upper: 0.25}}
        PL:
          historic: {prior: {distribution: normal, mean: 0.1, cv: 0.5, lower: 0, upper: 0.3}}
          modern: {prior: {distribution: lognormal, median: 1.2, cv: 0.4, upper: 2.5}}
    stated_s4: {extends: s4, label: Priors as written, dominant_fleet: null, fleets: *stated_fleets}
    stated_s5: {extends: stated_s4, label: Priors as written, relative_biomass: null}
    stated_s6: {extends: s6, label: Priors as written, dominant_fleet: null, fleets: *stated_fleets}
    as_written:  # Also equations 4.28 and 4.30, and a mean of 0.85 for the biomass of 1974.
      extends: stated_priors
      natural_mortality: null
      maturity_lag: 0
      relative_biomass: {1974: {value: 0.8335, cv: 0.2}}
    # These two hold one printed estimate, to see whether the others then follow.
    held_base: {label: "BASE, pup survival held", pup_survival: {median: 0.804, cv: 0.001}}
    held_s2: {label: "S2, biomass of 1974 held", relative_biomass: {1974: {value: 0.929}}}
  profiles: [base, s1]
  mcmc: {runs: [base, s1], draws: 350, warmup: 150}

# ---- The age-structured model with catches ----

age_structured:
  base:
    label: Baseline
    first_year: 1974
    series: [VIMS, LPS, BLLOP, CFL]  # LPL is left out, as in section 4.1.3.3
    series_in_weight: [CFL]
    historical_catch: {recreational: 100000, pelagic_discards: 30000}  # whole kg
    pup_selectivity: {BLLOP: 1, VIMS: 1, Weighout: 0.5}
    priors:
      virgin_biomass: {distribution: log_uniform, lower: 1.0e+5, upper: 1.0e+9}
      # The median is exp(-0.241).
      pup_survival: {distribution: lognormal, median: 0.78584, log_sd: 0.294, lower: 0.25, upper: 0.98}
    msy: {year: 2002}
    # Inferred; the reproduction appendix gives the evidence.
    whole_kg_per_unit: 0.63049  # 1 lb dressed = 0.45359 kg x 1.39
    natural_mortality: {at_birth: 0.25, decline: 0.05}
    maturity_lag: 1
    likelihood: {weighting: profiled_cv, catchability: unweighted}
  scenarios:
    as_written:
      label: Baseline, as written
      whole_kg_per_unit: 0.45359
      natural_mortality: null
      maturity_lag: 0
      likelihood: {weighting: scaled_cv, catchability: weighted}
    weighted_q:
      label: Baseline, weighted catchability
      estimate: mode
      likelihood: {catchability: weighted}
    # Table 4.12. Each stated rate is the MSY rate printed in Table 4.13.
    equal:
      label: Equal weighting
      series: null
      likelihood: {weighting: common_variance}
      pups_in_biomass: true  # inferred from the weight per virgin fish
      msy: {stated_rate: 2.07e-3}
    alternative_1:
      extends: equal
      label: Alternative catch 1
      catch: alternative
      first_year: 1960
      historical_catch: null
      msy: {stated_rate: 1.38e-3}
    alternative_2:
      extends: alternative_1
      label: Alternative catch 2
      catch_multiplier: 2
      msy: {stated_rate: 1.04e-3}
    low_mortality:
      label: Low mortality
      series: null
      natural_mortality: {at_birth: 0.03383, decline: 0}  # M at age 40
      pups_in_biomass: true
      likelihood: {catchability: weighted}  # as in eq. 4.4
      msy: {stated_rate: 5.12e-2}
    triennial:
      extends: equal
      label: Triennial cycle
      reproductive_cycle: 3
      msy: {stated_rate: null}
    printed_survival:  # for Table 4.13, since the base's own mode has almost no surplus
      label: Baseline, printed pup survival
      priors: {pup_survival: {distribution: fixed, value: 0.63}}
      estimate: mode
      msy: {stated_rate: 5.23e-5}
    # Table 4.10; its fourth column is the base.
    series_1: {label: VIMS, series: [VIMS], estimate: mode}
    series_1_2: {extends: series_1, label: VIMS and LPS, series: [VIMS, LPS]}
    series_1_3: {extends: series_1, label: "VIMS, LPS and BLLOP", series: [VIMS, LPS, BLLOP]}
    series_1_5: {extends: series_1, label: All five, series: null}
    series_5: {extends: series_1, label: LPL, series: [LPL]}
    # Table 4.11; its first column is `equal`.
    fixed_1960:
      extends: equal
      label: 1960, fixed
      first_year: 1960
      estimate: mode
      msy: {stated_rate: null}
    # The priors of the historical catches are not printed, so these two take the printed estimates,
    printed_1974:
      extends: fixed_1960
      label: 1974, printed estimates
      first_year: 1974
      historical_catch: {recreational: 245708, pelagic_discards: 139394}
    printed_1960:
      extends: fixed_1960
      label: 1960, printed estimates
      historical_catch: {recreational: 233019, pelagic_discards: 155477}
    # and these two estimate them, under priors of our own that are centred on the fixed values.
    estimated_1974:
      extends: printed_1974
      label: 1974, estimated
      historical_catch:
        recreational: {distribution: lognormal, median: 100000, cv: 0.5}
        pelagic_discards: {distribution: lognormal, median: 30000, cv: 0.5}
    estimated_1960: {extends: estimated_1974, label: "1960, estimated", first_year: 1960}
    # Conventions tried, for the reproduction appendix.
    scaled_cv:
      label: Variances of their eq. 4.3
      likelihood: {weighting: scaled_cv}
      estimate: mode
    input_cv: {extends: scaled_cv, label: CVs as given, likelihood: {weighting: input_cv}}
    all_in_weight:
      extends: series_1
      label: Every index in weight
      series: [VIMS, LPS, BLLOP, CFL]
      series_in_weight: [VIMS, LPS, BLLOP, CFL]
    dressed_weight:
      extends: equal
      label: Equal weighting, catch as dressed weight
      whole_kg_per_unit: 0.45359
      estimate: mode
      msy: {stated_rate: null}
    low_mortality_plain_q:
      extends: low_mortality
      label: Low mortality, unweighted catchability
      likelihood: {catchability: unweighted}
      estimate: mode
      msy: {stated_rate: null}

# ---- Status, rebuilding and diagnostics ----
# None of this is in the 2006 assessment, and the thresholds are our choice.
status:
  minimum_stock_size: one_minus_m
  runs: &reviewed
    - production/base
    - production/as_written
    - production/spreadsheet
    - production/pella_tomlinson_as_written
    - state_space/base
    - state_space/as_written
    - catch_free/base
    - catch_free/as_written
    - age_structured/base
    - age_structured/as_written
rebuilding:
  probability: 0.7
  most_years: 300
  catch_multiples: [0, 1, 2]
  f_multiples: [0, 0.5, 1]
  horizons: [10, 20, 30, 50, 100, 200, 300]
  runs: *reviewed
diagnostics: {}

# ---- A grid of runs, for `shark-calc grid` ----
# An illustration with equal weights, which the book does not use. docs/grid.md explains it.
grid:
  run: production/default_likelihood
  axes:
    productivity:
      stated: {}
      life_table: {change: {priors: {r: {distribution: life_table}}, bmsy_over_k: life_table}}
    indices:
      all: {}
      commercial: {change: {series: [BLLOP, CFL, LPL]}}
      survey: {change: {series: [VIMS]}}
    catch:
      reported: {}
      from_effort: {change: {catch: alternative, first_year: null, priors: {C0: null}}}
