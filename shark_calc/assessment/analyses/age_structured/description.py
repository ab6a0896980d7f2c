"""What an age-structured run says of itself in its `ModelFit`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.age_structured.setup import Setup
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.used_priors import negative_log_prior, prior_row
from shark_calc.assessment.used_settings import setting_rows
from shark_calc.headings import heading
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.fitted import Fitted
from shark_calc.models.age_structured.posterior import by_position, shortfall_penalty

_SURVIVAL = "Pup survival, s_{0}"


def measures(settings: AgeStructuredSettings, unit: str) -> Measures:
    return Measures(
        stock_size="spawning output",
        stock_unit="pups",
        stock_symbol="SSB",
        fishing="the exploitation rate",
        fishing_symbol="u",
        depletion="numbers" if settings.counts_catch(unit) else "biomass",
        depletion_symbol="B/B_{0}",
        catch_unit=unit,
    )


def priors(setup: Setup, settings: AgeStructuredSettings) -> pd.DataFrame:
    stated = settings.priors
    named = {
        "virgin_biomass": ("B_{0}", stated.virgin_biomass, setup.unit),
        "pup_survival": (_SURVIVAL, stated.pup_survival, ""),
    } | {
        f"historical_catch/{fleet}": (f"Historical catch, {heading(fleet)}", written, setup.unit)
        for fleet, written in settings.historical_catch.items()
    }
    return fit_tables.priors_frame(
        prior_row(name, label, setup.posterior.priors[name], written, unit)
        for name, (label, written, unit) in named.items()
    )


def used_settings(
    setup: Setup, settings: AgeStructuredSettings, unit: str, index_fits: pd.DataFrame
) -> pd.DataFrame:
    worked_out = {
        "series": list(index_fits["series"].unique()),
        "first_year": int(setup.years[0]),
        "msy.year": setup.mix_year,
        "catch_in": "numbers" if settings.counts_catch(unit) else "weight",
    }
    left_out = ["historical_catch"]
    if settings.estimate != "posterior":
        left_out.append("monte_carlo_error")
    return fit_tables.settings_frame(setting_rows(settings, worked_out, left_out))


def estimates(
    setup: Setup, results: Sequence[Result], statistic: str, draws: Fitted
) -> pd.DataFrame:
    size, survival = draws.parameters.T[:2]
    rows = {
        "virgin_biomass": ("B_{0}", size, setup.unit),
        "pup_survival": (_SURVIVAL, survival, ""),
        "MSY": ("MSY", draws.msy.catch, f"{setup.unit} a year"),
        "exploitation_at_msy": ("u_{MSY}", draws.msy.exploitation, "per year"),
        "depletion_at_msy": ("B_{MSY}/B_{0}", draws.msy.biomass, ""),
    }
    found = Output(results)
    return fit_tables.estimates_frame(
        fit_tables.estimate_row(name, label, found.number(name, statistic), values, unit)
        for name, (label, values, unit) in rows.items()
    )


def likelihood(setup: Setup, fitted: Fitted) -> pd.Series:
    """At the mode, these add up to the objective. Virgin biomass has its density on a log scale."""
    posterior, values = setup.posterior, fitted.parameters.T
    by_series = posterior.indices.misfit_by_series(by_position(fitted.history))
    prior = negative_log_prior(posterior.priors, dict(zip(posterior.priors, values, strict=True)))
    return fit_tables.likelihood_series(
        by_series,
        {"Catch not taken": shortfall_penalty(fitted.history), "Priors": prior - np.log(values[0])},
    )
