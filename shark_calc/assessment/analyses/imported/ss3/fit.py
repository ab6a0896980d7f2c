"""Putting an SS3 run's `ModelFit` together."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.analyses.imported.ss3 import description, details, series
from shark_calc.assessment.analyses.imported.ss3.bases import BratioBasis, FBasis, msy_proxy
from shark_calc.assessment.analyses.imported.ss3.checks import (
    benchmark_findings,
    chain_findings,
    findings,
)
from shark_calc.assessment.analyses.imported.ss3.posterior import (
    derived_draws,
    parameter_draws,
    with_posterior,
)
from shark_calc.assessment.analyses.imported.ss3.reference_points import (
    collapse_warnings,
    estimate_rows,
    printed_rows,
)
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import AnalysisError
from shark_calc.inputs.problems import Warn
from shark_calc.inputs.programs.output import ProgramOutput

_AGAIN = "and run Stock Synthesis again."
_CRASH = 0.01


def build(output: ProgramOutput, options: ImportOptions) -> ModelFit:
    facts, tables = output.facts, output.tables
    warnings = [*output.warnings, *description.unit_warnings(output, options)]
    quantities = tables["quantities"].set_index("label")
    basis, bratio = FBasis.of(facts["f_basis"]), BratioBasis.of(facts["bratio_basis"])
    posterior = derived_draws(output, warnings.append) if options.use_mcmc else None
    values = quantities["value"] if posterior is None else posterior.median()
    _refuse_if_zeroed(values, options)
    _refuse_without_benchmarks(values, basis)
    years = _years(output, values, warnings.append)
    proxy = msy_proxy(facts["msy_basis"], values.dropna().to_dict())
    measures = description.measures(output, options, basis, proxy)

    drawn = posterior
    if posterior is None and "correlations" in tables:
        drawn = series.covariance_draws(quantities, tables["correlations"], basis, options.seed)
    draws = None if drawn is None else _by_draw_and_year(drawn, years, basis)
    estimated = _by_draw_and_year(values.to_frame().T, years, basis) if posterior is None else draws
    trajectory = fit_tables.medians_by_year(estimated)
    if "recruits" not in trajectory:
        warnings.append("The run lacks the recruits of some years, so none are shown.")
    errors = None
    if posterior is None:
        errors = series.standard_errors(quantities, trajectory, basis, bratio)
        if "history" in tables:
            trajectory["biomass"] = trajectory["year"].map(
                tables["history"].set_index("year").biomass
            )

    objective, likelihood = details.likelihood(output)
    log_errors = series.relative_errors(quantities, basis)
    warnings += collapse_warnings(values)
    estimates = [
        *estimate_rows(values, log_errors, posterior, measures, years[-1]),
        *printed_rows(values, years[-1]),
    ]
    if objective is not None:
        estimates.append(fit_tables.estimate_row("objective", "Objective function", objective))
    extras = details.details(output)
    if len(forecast := details.forecast(output, values, posterior, basis)):
        extras["forecast"] = forecast
    if (parameters := parameter_draws(output, posterior)) is not None:
        extras["parameters"] = with_posterior(extras["parameters"], parameters)
    found = [*findings(output, posterior is not None), *benchmark_findings(values)]
    if posterior is not None and draws is not None:
        found += chain_findings(draws, parameters)
    checks = [finding.check for finding in found]
    warnings += _cautions(output, likelihood, errors is not None and draws is None, proxy)
    settings = [*description.setting_rows(output, basis, bratio, proxy)]
    if posterior is not None:
        settings += description.posterior_rows(len(posterior), parameters is not None)
    return ModelFit(
        trajectory=trajectory,
        measures=measures,
        estimator="maximum_likelihood" if posterior is None else "posterior_median",
        draws=draws,
        uncertainty=None if draws is None else "curvature" if posterior is None else "mcmc",
        standard_errors=errors,
        estimates=fit_tables.estimates_frame(estimates),
        parameters=parameters,
        index_fits=tables.get("indices", fit_tables.no_index_fits()),
        likelihood=likelihood,
        priors=fit_tables.priors_frame(details.prior_rows(extras.get("parameters"))),
        settings=fit_tables.settings_frame(settings),
        checks=fit_tables.checks_frame(checks),
        catch=tables["catch"].groupby("year")["catch"].sum() if "catch" in tables else None,
        details=extras,
        warnings=(*fit_tables.remedies(checks), *warnings),
        faults=tuple(fault for check, fault in found if fault and not check.passed),
    )


def _by_draw_and_year(values: pd.DataFrame, years: list[int], basis: FBasis) -> pd.DataFrame:
    frame = fit_tables.draws_frame(np.array(years), series.series_of(values, years, basis))
    return frame.drop(columns="recruits") if frame["recruits"].isna().any() else frame


def _refuse_if_zeroed(values: pd.Series, options: ImportOptions) -> None:
    if values.get("SSB_Virgin") == 0:
        lack = "no draws can stand in for them" if options.use_mcmc else '"use_mcmc" is false'
        remedy = "Run -mceval" if options.use_mcmc else "Remove that setting"
        raise AnalysisError(
            f"Its derived quantities are all zero, as they can be after MCMC, and {lack}. "
            f"{remedy}, or use a folder of the run without MCMC."
        )


def _refuse_without_benchmarks(values: pd.Series, basis: FBasis) -> None:
    if not values.get("SSB_Virgin", np.nan) > 0:
        raise AnalysisError(
            f"It has no virgin spawning output. Check that it ended normally, {_AGAIN}"
        )
    for label in filter(None, ("SSB_MSY", "annF_MSY", basis.over)):
        if not values.get(label, np.nan) > 0:
            raise AnalysisError(
                f"It has no reference point {label}, so its status is not known. Switch the "
                f"benchmarks on in forecast.ss, {_AGAIN}"
            )


def _years(output: ProgramOutput, values: pd.Series, warn: Warn) -> list[int]:
    """Those up to the last for which the run gives spawning output, and F if there was a catch."""
    first, last = output.facts["first_year"], output.facts["last_year"]
    catch = output.tables.get("catch")
    if catch is not None:
        fished = {*catch["year"][catch["catch"] > 0]}
    else:  # SS3 then prints F for just the years with a catch, unless it prints none.
        fished = {*range(first, last + 1)} if "no_F_report" in output.facts["f_basis"] else set()
    lacking = [
        year
        for year in range(first, last + 1)
        if f"SSB_{year}" not in values or (year in fished and f"F_{year}" not in values)
    ]
    remedy = f"In starter.ss, ask for F, and for standard errors in every year, {_AGAIN}"
    if lacking and lacking[-1] >= last - 1:  # One year is no history.
        raise AnalysisError(f"It gives no F or no spawning output for {lacking[-1]}. {remedy}")
    if lacking:
        first = lacking[-1] + 1
        warn(f"The run gives no F for {first - 1}, so its history is shown from {first}. {remedy}")
    return [*range(first, last + 1)]


def _cautions(
    output: ProgramOutput, likelihood: pd.Series, lacks_covariance: bool, proxy: str
) -> Iterator[str]:
    if lacks_covariance:
        yield (
            "There is no covar.sso of this run, so status has no probabilities, and some ratios "
            "have no interval. Put that file beside Report.sso."
        )
    if not (output.facts["msy_basis"] or proxy):
        yield (
            "The report does not say how MSY was found. It equals none of the run's "
            "targets, so it is taken to be the maximum yield. Check that in forecast.ss."
        )
    if output.facts["last_year"] < output.facts["end_year"]:
        yield (
            f"The run is a retrospective peel, which leaves out the data after "
            f"{output.facts['last_year']}. For advice, import the run with all the data."
        )
    if likelihood.get(description.COMPONENT_WORDS["Crash_Pen"], 0) > _CRASH:
        yield "The run has a crash penalty, so in some year the stock could not bear its catch."
