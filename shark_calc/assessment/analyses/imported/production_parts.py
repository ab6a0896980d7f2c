"""The parts of a `ModelFit` that JABBA's and SPiCT's runs fill in the same way."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from shark_calc.assessment import fit_tables
from shark_calc.assessment.fit_tables import PriorRow, SettingRow
from shark_calc.inputs.programs.output import ProgramOutput

ORIGIN = "The run"
_QUANTILES = (0.5, 0.1, 0.9)
_TONNES = {"t", "mt", "ton", "tons", "tonne", "tonnes"}
_DETAILS = {
    "catch": "catch",
    "data": "data",
    "parameters": "parameters",
    "forecast": "catch_options",
}


def model_years(output: ProgramOutput) -> np.ndarray:
    return np.arange(output.facts["first_year"], output.facts["last_year"] + 1)


def by_year(output: ProgramOutput, labels: Mapping[str, str], column: str) -> pd.DataFrame:
    """A `column` of the quantities. `labels` has the program's label for each column to make."""
    years, known = model_years(output), output.tables["quantities"].set_index("label")[column]
    series = {
        name: known.loc[[f"{label}_{year}" for year in years]].to_numpy()
        for name, label in labels.items()
    }
    return pd.DataFrame(series, index=pd.Index(years, name="year"))


def total_catch(output: ProgramOutput) -> pd.Series:
    return output.tables["catch"].groupby("year")["catch"].sum()


def index_fits(output: ProgramOutput) -> pd.DataFrame:
    if "indices" not in output.tables:
        return fit_tables.no_index_fits()
    return output.tables["indices"][fit_tables.INDEX_FIT_COLUMNS]


def details(output: ProgramOutput) -> dict[str, pd.DataFrame]:
    return {name: output.tables[key] for name, key in _DETAILS.items() if key in output.tables}


def settings(values: Mapping[str, Any]) -> pd.DataFrame:
    """Those that the run states."""
    return fit_tables.settings_frame(
        SettingRow(key, value, ORIGIN) for key, value in values.items() if value not in (None, "")
    )


def unit_warnings(output: ProgramOutput, unit: str) -> Iterator[str]:
    stated = output.facts["catch_unit"]
    both = {stated.lower(), unit.lower()}
    # Tonnes are JABBA's default, and so say nothing of the run.
    if stated not in ("", "t") and len(both) > 1 and not both <= _TONNES:
        yield (
            f"The run gives the unit of its catch as “{stated}”, and the report calls it “{unit}”. "
            "Nothing is converted, so correct the report's unit if they differ."
        )


def priors(output: ProgramOutput, words: Mapping[str, tuple[str, str]]) -> pd.DataFrame:
    """`words` has the label and unit of a parameter. Others keep the program's name."""
    rows = []
    if "prior_terms" in output.tables:
        for name, family, first, second in output.tables["prior_terms"].itertuples(index=False):
            label, unit = words.get(name) or (_dated(name), "")
            terms, bounds, (median, q10, q90) = _distribution(family, first, second)
            rows.append(
                PriorRow(name, family, terms, *bounds, median, q10, q90, ORIGIN, unit, label)
            )
    return fit_tables.priors_frame(rows)


def _dated(name: str) -> str:
    """The symbol of a state at one time, such as BBmsy_2010."""
    state, _, time = name.partition("_")
    over = {"BBmsy": "/B_{MSY}", "FFmsy": "/F_{MSY}", "BB0": "/K"}.get(state, "")
    return f"{state[0]}_{{{time}}}{over}" if time else name


def _distribution(
    family: str, first: float, second: float
) -> tuple[dict[str, float], tuple[float, float], np.ndarray]:
    """A prior's terms, bounds and quantiles."""
    match family:
        case "Lognormal":
            quantiles = stats.lognorm.ppf(_QUANTILES, second, scale=first)
            return {"median": first, "log SD": second}, (0, math.inf), quantiles
        case "Beta":
            return {"α": first, "β": second}, (0, 1), stats.beta.ppf(_QUANTILES, first, second)
        case "Inverse gamma":
            quantiles = stats.invgamma.ppf(_QUANTILES, first, scale=second)
            return {"shape": first, "scale": second}, (0, math.inf), quantiles
        case "Log-gamma":
            quantiles = np.exp(stats.gamma.ppf(_QUANTILES, first, scale=1 / second))
            return {"shape": first, "rate": second}, (1, math.inf), quantiles
    quantiles = stats.norm.ppf(_QUANTILES, first, second)
    return {"mean": first, "SD": second}, (-math.inf, math.inf), quantiles
