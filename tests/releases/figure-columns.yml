# The columns of each figure's `data` in 0.1.0, listed by running commit d49ad23. Never edit them.
# A question mark follows a column that was blank in some rows.
age_structured.history_figure(report):
  year, median, lower, upper, run, quantity
age_structured.parameter_figure(report):
  parameter, lower, upper, prior, posterior, run
age_structured.projection_figure(report):
  year, biomass, numbers, mature, run
age_structured.yield_figure(report):
  exploitation, catch, depletion, run
biology.demography_figure(report):
  quantity, lower, upper, density
biology.elasticity_figure(report):
  age, stable_share, reproductive_value, survival_elasticity, fertility_elasticity
biology.feasible_figure(report):
  litter_size, least_pup_survival?, case, maturity_age?, greatest_mortality?
biology.growth_and_maturity_figure(report):
  sex, x, fitted, curve
biology.schedule_figure(report):
  age, natural_mortality, proportion_mature, female_pups, weight
biology.survival_figure(report):
  age, peterson_wroblewski_wet, peterson_wroblewski_dry, hoenig, pauly, chen_watanabe,
  jensen_maturity, jensen_growth, rikhter_efanov, lorenzen_weight, lorenzen_length, average, curve,
  stock
catch_free.history_figure(report):
  quantity, year, value, se, run
catch_free.profile_figure(report):
  quantity, mode, value, height, run
catch_free.projection_figure(report, report.scenarios("catch_free")):
  year, relative_biomass, depletion, relative_numbers, stock_ratio, run
fisheries.age_figure(report):
  sample, age, count
fisheries.catch_figure(report, report.scenarios("catch")):
  'year, commercial?, recreational?, discards?, total: commercial?, total: recreational?,
  total: alternative, total: alternative_as_written'
fisheries.effort_figure(report):
  year, BLL, PL, REC
fisheries.index_figure(report):
  year, series, index, cv, lower, upper
fisheries.length_figure(report):
  sample, region, year, length, count
fisheries.mean_size_figure(report):
  sample, year, n, mean, sd, se, measure, unit
fisheries.position_figure(report):
  sample, stage, latitude, longitude, count
fisheries.scaled_index_figure(report):
  year, series, scaled
fisheries.selectivity_fit_figure(report):
  age, curve, selectivity, count?, expected?, fully_selected?
models.fit_figure(report, "age_structured"):
  year, series, observed, predicted, log_sd, fitted
models.fit_figure(report, "catch_free"):
  year, series, observed, predicted, log_sd, fitted
models.residual_figure(report, "age_structured"):
  year, series, residual
models.residual_figure(report, "catch_free"):
  year, series, residual
production.fit_figure(report):
  year, series, observed, predicted, log_sd, fitted
production.fit_figure(report, "state_space"):
  year, series, observed, predicted, log_sd, fitted
production.prior_posterior_figure(report):
  parameter, lower, upper, prior, posterior, run
production.prior_posterior_figure(report, ["state_space/base"]):
  parameter, lower, upper, prior, posterior, run
production.residual_figure(report):
  year, series, residual
production.residual_figure(report, "state_space"):
  year, series, residual
production.trajectory_figure(report):
  year, median, lower, upper, run, quantity
production.trajectory_figure(report, ["state_space/base"]):
  year, median, lower, upper, run, quantity
review.hindcast_figure(report):
  series, year, observed, predicted, previous, model
review.kobe_figure(report):
  model, year, stock_ratio, f_ratio
review.retrospective_figure(report):
  peel, year, stock_ratio, f_ratio, model
review.status_figure(report):
  model, year, stock_ratio, f_ratio
standardization.diagnostics_figure(report, "coastspan", positive=False):
  panel, year?, low?, q1?, median?, q3?, high?, series, part, survey, predictor?, residual?, sets?,
  expected?
standardization.diagnostics_figure(report, "coastspan", positive=True):
  panel, year?, low?, q1?, median?, q3?, high?, series, part, survey, predictor?, residual?, sets?,
  expected?
standardization.index_figure(report, "coastspan"):
  year, n, n_positive, nominal, index, cv, lower, upper, truth, series, survey
standardization.length_figure(report, "coastspan"):
  year, group, length, fish, width, survey
state_space.chains_figure(report):
  panel, chain?, draw?, quantity, value, lag?
state_space.process_error_figure(report):
  year, median, lower, upper
