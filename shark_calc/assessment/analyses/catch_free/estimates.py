"""The numbers that the catch-free model reports at its modes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result
from shark_calc.biology.equilibrium import Equilibrium, equilibrium, f_at_spr
from shark_calc.biology.recruitment import steepness_from_alpha
from shark_calc.inference.optimize import delta_method
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.quantities import Trajectory

# Relative numerical errors: of a mode polished to a gradient of 1e-6, and of its differences.
MODE_ERROR, CV_ERROR = 1e-5, 1e-3
Quantities = dict[tuple[str, int | str], FloatArray]
_PER_YEAR = {"F", "Fmsy", "F30", "F40", "F_before_deviations"}


def result(quantity: str, key: int | str, value: float, statistic: str = "mode") -> Result:
    is_cv = statistic.startswith("cv")
    error = (CV_ERROR if is_cv else MODE_ERROR) * (abs(float(value)) + 1e-3)
    unit = "1/yr" if quantity in _PER_YEAR and not is_cv else ""
    return Result(quantity, float(value), statistic, key, unit, error)


def headline(found: CatchFreeFit, stock: Trajectory) -> Quantities:
    """The estimates by quantity and year."""
    model, last = found.model, found.model.last_year
    return {
        ("indexed_biomass", model.modern_year): stock.biomass_index[..., model.historic_years],
        ("indexed_biomass", last): stock.biomass_index[..., -1],
        ("relative_biomass", last): stock.biomass[..., -1],
        ("depletion", last): stock.spawners[..., -1],
        ("relative_numbers", last): stock.abundance[..., -1],
        ("F", last): stock.f[..., -1],
        ("Fmsy", ""): stock.msy.f,
        ("pup_survival", ""): stock.pup_survival,
        ("alpha", ""): stock.alpha,
        ("steepness", ""): steepness_from_alpha(stock.alpha),
        **_against(stock, stock.msy, last),
    }


def _against(stock: Trajectory, reference: Equilibrium, year: int) -> Quantities:
    return {
        ("SSBmsy", ""): reference.spawners,
        ("SPRmsy", ""): reference.spr,
        ("stock_ratio", year): stock.spawners[..., -1] / reference.spawners,
        ("f_ratio", year): stock.f[..., -1] / reference.f,
    }


def at_mode(found: CatchFreeFit) -> Iterator[Result]:
    """Modes, with CVs by the delta method.

    `cv_fixed_fmsy` treats Fmsy as known, as software does that finds it by a search which it
    does not differentiate.
    """
    stock, last = found.trajectory(found.mode.position), found.model.last_year
    fmsy = stock.msy.f

    def by_statistic(at: Trajectory) -> dict[tuple[str, int | str, str], FloatArray]:
        held = _against(at, equilibrium(at.per_recruit, at.alpha, fmsy), last)
        full = {(*name, "cv"): value for name, value in headline(found, at).items()}
        return full | {(*name, "cv_fixed_fmsy"): value for name, value in held.items()}

    def stacked(positions: FloatArray) -> FloatArray:
        return np.stack(list(by_statistic(found.trajectory(positions)).values()), axis=-1)

    errors = delta_method(stacked, found.mode)
    for ((name, key, statistic), value), error in zip(
        by_statistic(stock).items(), errors, strict=True
    ):
        if statistic == "cv":
            yield result(name, key, float(value))
        yield result(name, key, error / value if value else 0.0, statistic)
    for percent in (30, 40):
        rate = float(f_at_spr(stock.per_recruit, percent / 100))
        yield result(f"F{percent}", "", rate)
        yield result(f"F_over_F{percent}", last, stock.f[-1] / rate)
    yield from _steady_fishing(found)


def _steady_fishing(found: CatchFreeFit) -> Iterator[Result]:
    """Apical F in the first and the last year, as the coefficients alone would have it."""
    position = found.mode.position.copy()
    unpack(position, found.design).innovations[:] = 0
    steady = found.trajectory(position).f
    for year, f in {found.model.first_year: steady[0], found.model.last_year: steady[-1]}.items():
        yield result("F_before_deviations", year, f)


def modes(found: CatchFreeFit) -> tuple[list[Result], pd.DataFrame]:
    """Every mode, keyed by its rank."""
    results, rows = [], []
    for rank, mode in enumerate(found.modes, start=1):
        stock = found.trajectory(mode.position)
        values = {
            "objective": mode.objective,
            "shortfall": mode.objective - found.modes[0].objective,
            "depletion": stock.spawners[-1],
            "indexed_biomass": stock.biomass_index[-1],
            "F": stock.f[-1],
            "pup_survival": stock.pup_survival,
            "stock_ratio": stock.spawners[-1] / stock.msy.spawners,
            "f_ratio": stock.f[-1] / stock.msy.f,
        }
        results += [result(name, rank, value, "ranked_mode") for name, value in values.items()]
        fleet = found.leading_fleet(mode.position)
        rows.append({"rank": rank, "fleet": fleet, "shown": mode is found.mode})
    return results, pd.DataFrame(rows)


def projection(found: CatchFreeFit, years: int) -> tuple[list[Result], pd.DataFrame]:
    """The mode carried forward without fishing."""
    stock, last = found.trajectory(found.mode.position), found.model.last_year
    future = stock.continued(0.0, years)
    series = {
        "relative_biomass": future.biomass,
        "depletion": future.spawners,
        "relative_numbers": future.abundance,
        "stock_ratio": future.spawners / stock.msy.spawners,
    }
    results = [result(name, last + years, values[-1]) for name, values in series.items()]
    results += [result(name, "", v[-1] - v[0], "projected_change") for name, v in series.items()]
    return results, pd.DataFrame({"year": last + np.arange(years + 1), **series})
