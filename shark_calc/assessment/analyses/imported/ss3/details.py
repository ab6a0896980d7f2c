"""An SS3 run's likelihood, priors, forecast and other details, as a `ModelFit` holds them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.imported.ss3.bases import FBasis
from shark_calc.assessment.analyses.imported.ss3.description import component_words
from shark_calc.assessment.analyses.imported.ss3.series import series_of, yearly
from shark_calc.assessment.fit_tables import PriorRow
from shark_calc.inputs.programs.output import ProgramOutput

_AS_READ = ("catch", "data", "life_history", "selectivity", "compositions")
_PRIORS = {
    "Normal": "Normal",
    "Log_Norm": "Lognormal",
    "Log_Norm_w/biasadj": "Lognormal, bias-adjusted",
    "Sym_Beta": "Symmetric beta",
    "Full_Beta": "Beta",
}
_DEVIATION = r"(?:Early_RecrDev|Main_RecrDev|Late_RecrDev|ForeRecr)_(\d+)|_InitAge_(\d+)"


def details(output: ProgramOutput) -> dict[str, pd.DataFrame]:
    tables = output.tables
    found = {name: tables[name] for name in _AS_READ if name in tables}
    if (parameters := tables.get("parameters")) is not None:
        found["parameters"] = parameters.assign(prior=parameters["prior"].replace(_PRIORS))
    if (terms := tables.get("likelihood")) is not None:
        by_fleet = terms[terms["fleet"].ne("") & terms["value"].ne(0)]
        found["likelihood"] = by_fleet.assign(component=by_fleet["component"].map(component_words))
    if (recruitment := tables.get("recruitment")) is not None:
        errors = _deviation_errors(parameters, output.facts["first_year"])
        found["recruitment"] = recruitment.assign(deviation_sd=recruitment["year"].map(errors))
    return {name: frame.reset_index(drop=True) for name, frame in found.items() if len(frame)}


def _deviation_errors(parameters: pd.DataFrame | None, first_year: int) -> dict[int, float]:
    if parameters is None:
        return {}
    year, age = (
        x.astype(float) for _, x in parameters["parameter"].str.extract(_DEVIATION).items()
    )
    years = year.fillna(first_year - age).dropna().astype(int)
    return dict(zip(years, parameters["sd"][years.index], strict=True))


def likelihood(output: ProgramOutput) -> tuple[float | None, pd.Series]:
    """The objective, and its components."""
    if (terms := output.tables.get("likelihood")) is None:
        return None, fit_tables.likelihood_series()
    totals = terms[terms["fleet"] == ""].set_index("component")["value"]
    parts = {component_words(name): value for name, value in totals.drop("TOTAL").items()}
    return float(totals["TOTAL"]), fit_tables.likelihood_series(others=parts)


def prior_rows(parameters: pd.DataFrame | None) -> Iterator[PriorRow]:
    if parameters is None:
        return
    for row in parameters[parameters["is_estimated"]].dropna(subset="prior").itertuples():
        terms = {"centre": row.prior_centre, "spread": row.prior_spread}
        limits = row.lower, row.upper, np.nan, np.nan, np.nan
        yield PriorRow(row.parameter, row.prior, terms, *limits, "The run", "", row.parameter)


def forecast(
    output: ProgramOutput, values: pd.Series, draws: pd.DataFrame | None, basis: FBasis
) -> pd.DataFrame:
    """The years after the last, which SS3's series run on into with no mark.

    `draws` are those of a posterior, whose medians are then given.
    """
    labelled = values.index.str.extract(r"^(?:SSB|ForeCatch)_(\d+)$")[0].dropna().astype(int)
    history = output.tables.get("history", pd.DataFrame(columns=["year", "spawners"]))
    years = sorted(y for y in {*labelled, *history["year"]} if y > output.facts["last_year"])
    if not years:
        return pd.DataFrame()
    if draws is None:  # The starter file may leave these years out of the derived quantities.
        printed = history.set_index("year")["spawners"].rename("SSB_{}".format)
        values = values.combine_first(printed.astype(float))
    source = values.to_frame().T if draws is None else draws
    series = series_of(source, years, basis)
    series["f_ratio"] = np.where(np.isnan(yearly(source, "F", years)), np.nan, series["f_ratio"])
    series["catch"] = yearly(source, "ForeCatch", years)
    series["overfishing_limit"] = yearly(source, "OFLCatch", years)
    shown = ("spawners", "stock_ratio", "f_ratio", "catch", "overfishing_limit")
    table = pd.DataFrame({"year": years, **{n: np.median(series[n], axis=0) for n in shown}})
    errors = output.tables["quantities"].set_index("label")["sd"].to_frame().T
    for name, label in (
        ("spawners", "SSB"),
        ("catch", "ForeCatch"),
        ("overfishing_limit", "OFLCatch"),
    ):
        sd = yearly(errors, label, years)[0] if draws is None else series[name].std(axis=0)
        table[f"{name}_sd"] = sd
    return table.replace([np.inf, -np.inf], np.nan).dropna(axis="columns", how="all")
