"""A JABBA fit's posterior draws, wherever its version and its `save.` arguments put them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.inputs.programs.jabba_order import chain_order
from shark_calc.inputs.programs.r_objects import RValue

MOST_YEARLY_DRAWS = 4000
_RATIOS = {"BBmsy": ("stock", "BtoBmsy"), "FFmsy": ("harvest", "HtoHmsy")}
_WIDTH_80 = 2.563103  # Of a central 80% interval, in SDs.


class JabbaPosterior(NamedTuple):
    """`table` has every draw of the parameters and of the last year, and some of other years."""

    parameters: pd.DataFrame
    table: pd.DataFrame
    is_in_order: bool


def read_posterior(fit: RValue) -> JabbaPosterior:
    settings, years = fit["settings"], fit["yr"].numbers().astype(int)
    parameters = _parameters(fit)
    last = {f"{name}_{years[-1]}": fit["kobe"][key].numbers() for name, (key, _) in _RATIOS.items()}
    every = parameters.assign(**last)
    order = None
    if "mcmc" in settings:
        starts = int(settings.number("nq", 0) + settings.number("nvar", 0))
        order = chain_order(every.to_numpy(), int(settings["mcmc"].number("nc", 1)), starts)
    size = len(every)
    rows = np.arange(size) if order is None else order
    pieces = [(label, np.arange(size), x.to_numpy()[rows]) for label, x in every.items()]
    kept = np.arange(count := min(size, MOST_YEARLY_DRAWS)) * size // count
    for name, values in _yearly(fit, len(years), size).items():
        pieces += [
            (f"{name}_{year}", kept, x[rows[kept]])
            for year, x in zip(years[:-1], values, strict=False)
        ]
    labels, numbers, draws = zip(*pieces, strict=True)
    table = pd.DataFrame(
        {
            "draw": np.concatenate(numbers),
            "label": np.repeat(np.array(labels, dtype=object), [len(x) for x in numbers]),
            "value": np.concatenate(draws),
        }
    )
    return JabbaPosterior(parameters, table, order is not None)


def _parameters(fit: RValue) -> pd.DataFrame:
    draws = pd.DataFrame({name: x.numbers() for name, x in fit["pars_posterior"].parts.items()})
    if fit["settings"].number("CatchOnly"):
        draws = draws.drop(columns="q", errors="ignore")  # It belongs to a dummy index.
    if "refpts_posterior" in fit:
        saved = fit["refpts_posterior"]
        return draws.assign(**{name: saved[name].numbers() for name in ("Fmsy", "Bmsy", "MSY")})
    fmsy, bmsy = draws["r"] / draws["m"], draws["K"] * draws["m"] ** (-1 / (draws["m"] - 1))
    return draws.assign(Fmsy=fmsy, Bmsy=bmsy, MSY=fmsy * bmsy)


def _yearly(fit: RValue, years: int, size: int) -> dict[str, FloatArray]:
    """Each ratio by [year, draw]. The other trajectories follow from these and the parameters."""
    for part in ("kbtrj", "trj_posterior"):
        if part in fit and fit[part].items:
            # The fit comes first, and any projections after it.
            def column(name: str, table: RValue = fit[part]) -> FloatArray:
                return table[name].numbers()[: years * size].reshape(years, size)

            is_by_year = (fit["yr"].numbers() == column("year").T).all()
            if not (is_by_year and (column("iter") == np.arange(1, size + 1)).all()):
                raise ValueError(f"The rows of {part} are not by year and draw.")
            return {name: column(key) for name, (key, _) in _RATIOS.items()}
    if "posteriors" in fit:
        return {name: fit["posteriors"][key].numbers().T for name, (_, key) in _RATIOS.items()}
    return {}


def read_projections(fit: RValue) -> pd.DataFrame:
    """JABBA's own, under each constant catch."""
    settings, last = fit["settings"], fit["yr"].numbers()[-1]
    if not settings.number("projection"):
        return pd.DataFrame()
    catches = settings["TAC"].numbers().reshape(int(settings.number("pyrs")), -1)
    years = last + 1 + np.arange(len(catches))
    frames = []
    for option, catch in enumerate(catches.T):
        if ratios := _projected(fit, option, len(years)):
            scenario = f"Catch of {catch[-1]:,.10g}"
            frames.append(pd.DataFrame({"scenario": scenario, "year": years, "catch": catch}))
            frames[-1] = frames[-1].assign(**ratios)
    return pd.concat(frames).drop_duplicates(["scenario", "year"]) if frames else pd.DataFrame()


def _projected(fit: RValue, option: int, years: int) -> dict[str, FloatArray]:
    columns = dict(zip(("stock_ratio", "f_ratio"), _RATIOS, strict=True))
    if "projections" in fit and (summary := fit["projections"]).is_numeric:
        medians, names = summary.numbers()[-years:, 0, option], summary.axis_names(3)
        return {column: medians[:, names.index(name)] for column, name in columns.items()}
    if "kbtrj" not in fit:
        return {}
    table, size = fit["kbtrj"], len(fit["kobe"]["stock"].numbers())
    is_later = table["year"].numbers() > fit["yr"].numbers()[-1]
    found: dict[str, FloatArray] = {}
    for column, name in columns.items():
        draws = table[_RATIOS[name][0]].numbers()[is_later].reshape(-1, years, size)[option]
        lower, median, upper = np.quantile(draws, [0.1, 0.5, 0.9], axis=1)
        log_sd = np.where(lower > 0, np.log(upper / lower) / _WIDTH_80, 0)
        found |= {column: median, f"{column}_sd": median * log_sd}
    return found
