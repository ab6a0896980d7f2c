"""The single estimates of an SS3 run, with their intervals."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.fit_tables import EstimateRow
from shark_calc.assessment.measures import Measures

RECRUITS_UNIT = "thousand"
LEAST_SHARE = 0.01  # Of the virgin stock. A reference point that leaves less is a collapse.
_TARGETS = {"Btgt": "biomass", "SPR": "SPR"}


def estimate_rows(
    values: pd.Series,
    errors: pd.Series,
    posterior: pd.DataFrame | None,
    measures: Measures,
    year: int,
) -> Iterator[EstimateRow]:
    """`errors` are SDs of logarithms. The virgin, initial and unfished stocks may all differ."""
    stock, unit, catch = measures.stock_symbol, measures.stock_unit, measures.catch_unit
    at, level = f"_{{{measures.level}}}", "the proxy" if measures.proxy else "MSY"
    best = "Yield at the proxy" if measures.proxy else "MSY"
    rows = {
        "SSB_Virgin": ("virgin_spawners", f"Virgin, {stock}_{{0}}", unit),
        "SSB_Initial": ("initial_spawners", f"{stock} at the initial equilibrium", unit),
        "SSB_unfished": ("unfished_spawners", f"{stock} unfished, in the benchmarks", unit),
        "Recr_Virgin": ("virgin_recruits", "Virgin recruits, R_{0}", RECRUITS_UNIT),
        "Dead_Catch_MSY": ("MSY", f"{best}, as dead catch", catch),
        "Ret_Catch_MSY": ("retained_MSY", f"{best}, as retained catch", catch),
        "SSB_MSY": ("SSBmsy", f"{stock}{at}", unit),
        "annF_MSY": ("Fmsy", f"F{at}", measures.fishing_unit),
        "SPR_MSY": ("SPRmsy", f"Spawning potential ratio at {level}", ""),
    }
    for point, words in _TARGETS.items():
        if _collapses(values, point):
            continue
        name = words.lower()
        target = f"at the run's {words} target"
        rows |= {
            f"SSB_{point}": (f"spawners_at_{name}_target", f"{stock} {target}", unit),
            f"annF_{point}": (f"f_at_{name}_target", f"F {target}", measures.fishing_unit),
            f"Dead_Catch_{point}": (f"yield_at_{name}_target", f"Yield {target}", catch),
        }
    rows[f"SSB_{year}"] = ("spawners", f"{stock}_{{{year}}}", unit)
    for label, (quantity, words, its_unit) in rows.items():
        # SS3 prints 0 for what it did not work out, as it does for some in each MCMC draw.
        if np.isfinite(value := values.get(label, np.nan)) and value != 0:
            key = year if quantity == "spawners" else ""
            draws = None if posterior is None else posterior.get(label)
            row = fit_tables.estimate_row(quantity, words, value, draws, its_unit, key)
            error = value * errors.get(label, np.nan)
            yield fit_tables.with_error(row, error) if draws is None else row


def _collapses(values: pd.Series, point: str) -> bool:
    return bool(0 < values.get(f"SSB_{point}", np.nan) <= LEAST_SHARE * values["SSB_Virgin"])


def collapse_warnings(values: pd.Series) -> Iterator[str]:
    for point, words in _TARGETS.items():
        if _collapses(values, point):
            yield (
                f"Fishing at the run's {words} target would leave almost no stock, so that target "
                "is not among the reference points. Do not base advice on it."
            )


def printed_rows(values: pd.Series, year: int) -> Iterator[EstimateRow]:
    """So that a reader can find the last year in the run's own files."""
    for label, quantity in (("F", "printed_f"), ("Bratio", "printed_bratio")):
        if np.isfinite(value := values.get(f"{label}_{year}", np.nan)):
            words = f"{label} of {year} in the run's own files"
            yield fit_tables.estimate_row(quantity, words, value, key=year)
