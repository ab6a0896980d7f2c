"""A fit that JABBA's `fit_jabba` returned."""

from typing import Any

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.inputs.programs import jabba_draws
from shark_calc.inputs.programs.output import ProgramOutput, checked_table
from shark_calc.inputs.programs.r_objects import RValue, saved_fit
from shark_calc.inputs.programs.run_files import RunFiles

_SERIES = ("BBmsy", "FFmsy", "BB0", "B", "F")
_WIDTH_95 = 3.919928  # Of a central 95% interval, in SDs.
_AUXILIARY_KINDS = {"effort": "Effort", "bk": "Index", "bbmsy": "Index"}
_BIOMASS_PRIORS = ("BB0", "BBmsy", "FFmsy")


def read(files: RunFiles) -> ProgramOutput:
    with saved_fit(files) as fit:
        posterior = jabba_draws.read_posterior(fit)
        catch, series, priors = _catch(fit), _series(fit), _priors(fit)
        observed = pd.concat([catch.assign(kind="Catch", fitted=True), series], ignore_index=True)
        indices = series[series["kind"] == "Index"].rename(columns={"fleet": "series"})
        frames = {
            "draws": posterior.table,
            "quantities": _quantities(fit),
            "parameters": _parameters(fit, posterior.parameters, priors),
            "prior_terms": priors,
            "catch": catch,
            "indices": indices.drop(columns="kind"),
            "data": observed[["kind", "fleet", "year", "fitted"]],
            "catch_options": jabba_draws.read_projections(fit),
        }
        facts = _facts(fit) | {"draws_in_order": posterior.is_in_order}
    tables = {name: checked_table(name, x, files.main) for name, x in frames.items() if len(x)}
    return ProgramOutput(tables, facts)


def _facts(fit: RValue) -> dict[str, Any]:
    settings, years = fit["settings"], fit["yr"].numbers()
    mcmc = settings.parts.get("mcmc", settings)
    counts = {"chains": "nc", "iterations": "ni", "burn_in": "nb", "thinning": "nt"}
    has_catch_error = settings.number("add.catch.CV") and "CV.C" in settings
    return {
        "version": None,  # JABBA does not record it.
        "assessment": fit.text("assessment"),
        "scenario": fit.text("scenario"),
        "first_year": int(years[0]),
        "last_year": int(years[-1]),
        "model_type": settings.text("model.type"),
        "catch_only": bool(settings.number("CatchOnly")),
        "catch_cv": float(settings["CV.C"].numbers().mean()) if has_catch_error else 0.0,
        "catch_unit": settings.text("catch.metric").strip("() "),
        "recruitment_limit": settings.number("Plim", 0.0),
        "adds_index_variance": bool(settings.number("sigma.est")),
        "peels": _peels(fit),
        **{fact: int(mcmc.number(key)) for fact, key in counts.items() if key in mcmc},
    }


def _peels(fit: RValue) -> int:
    return int(fit["diags"].number("retro.peels", 0))


def _quantities(fit: RValue) -> pd.DataFrame:
    """JABBA's medians by year. `sd` is that of the lognormal with as wide a 95% interval."""
    array, years = fit["timeseries"], fit["yr"].numbers().astype(int)
    values, names = array.numbers(), array.axis_names(2)
    frames = []
    for name in _SERIES:
        median, lower, upper = values[: len(years), :, names.index(name)].T
        log_sd = np.where(lower > 0, np.log(upper / lower) / _WIDTH_95, 0)
        labels = [f"{name}_{year}" for year in years]
        frames.append(pd.DataFrame({"label": labels, "value": median, "sd": median * log_sd}))
    return pd.concat(frames, ignore_index=True)


def _catch(fit: RValue) -> pd.DataFrame:
    years, given = fit["yr"].numbers(), fit["inputseries"]["catch"]
    fleets = dict(zip(given.names[1:], given.items[1:], strict=False)) or {"Catch": fit["catch"]}
    frames = (
        pd.DataFrame({"fleet": fleet, "year": years, "catch": catch.numbers()})
        for fleet, catch in fleets.items()
    )
    return pd.concat(frames, ignore_index=True)


def _series(fit: RValue) -> pd.DataFrame:
    """The indices, and then any auxiliary series, each with its `kind`."""
    diags, years = fit["diags"], fit["yr"].numbers()
    if not diags.items:  # A run without them has a sentence here.
        return pd.DataFrame({"kind": [], "fleet": [], "year": [], "fitted": np.array([], bool)})
    indices = fit["inputseries"]["cpue"].names[1:]
    names, year = diags["name"].texts(), diags["year"].numbers()
    errors = fit["cpue.ppd"]
    columns = errors.axis_names(2) or indices  # A single index is left unnamed.
    log_sd = errors.numbers()[:, errors.axis_names(1).index("obserror")]
    auxiliary = _AUXILIARY_KINDS.get(fit["settings"].text("auxiliary.type"), "Auxiliary")
    return pd.DataFrame(
        {
            "kind": ["Index" if name in indices else auxiliary for name in names],
            "fleet": names,
            "year": year,
            "observed": diags["obs"].numbers(),
            "predicted": diags["hat"].numbers(),
            "log_sd": log_sd[(year - years[0]).astype(int), [columns.index(x) for x in names]],
            "fitted": year <= years[-1] - _peels(fit),
        }
    )


def _priors(fit: RValue) -> pd.DataFrame:
    settings = fit["settings"]

    def terms(key: str) -> FloatArray:
        return settings[key].numbers()[:2]

    rows: list[tuple[Any, ...]] = [
        ("K", "Lognormal", *terms("K.pr")),
        ("r", "Lognormal", *terms("r.pr")),
        ("psi", "Beta" if settings.text("psi.dist") == "beta" else "Lognormal", *terms("psi.pr")),
    ]
    if "m.CV" in settings:
        rows.append(("m", "Lognormal", settings.number("mu.m"), settings.number("m.CV")))
    if not settings.number("sigma.fixed"):
        rows.append(("sigma2", "Inverse gamma", *terms("igamma")))
    if settings.text("q1.dist") == "lnorm":
        rows.append(("q" if settings.number("nq") == 1 else "q.1", "Lognormal", *terms("q1.pr")))
    if "b.pr" in settings and (stated := settings["b.pr"].numbers())[2]:
        ratio = _BIOMASS_PRIORS[int(stated[3]) if len(stated) > 3 else 0]
        rows.append((f"{ratio}_{stated[2]:.0f}", "Lognormal", *stated[:2]))
    return pd.DataFrame(rows, columns=["parameter", "family", "first", "second"])


def _parameters(fit: RValue, draws: pd.DataFrame, priors: pd.DataFrame) -> pd.DataFrame:
    pars, settings = fit["pars"], fit["settings"]
    labels = pars.attribute("row.names")
    names = pd.Series([] if labels is None else labels.texts(), dtype=str)
    by_name = priors.set_index("parameter")
    lognormal = by_name[by_name["family"] == "Lognormal"]
    is_estimated = pars["LCI"].numbers() < pars["UCI"].numbers()
    table = pd.DataFrame(
        {
            "parameter": names,
            "estimate": pars["Median"].numbers(),
            "sd": names.map(draws.std()).where(is_estimated),
            "is_estimated": is_estimated,
            "is_deviation": False,
            "prior": names.map(by_name["family"]),
            "prior_centre": names.map(lognormal["first"]),
            "prior_spread": names.map(lognormal["second"]),
        }
    )
    # JAGS draws these from their priors even where the model has no use for them.
    is_idle = {"q": settings.number("CatchOnly"), "tau2": not settings.number("sigma.est")}
    return table[[not is_idle.get(name.split(".")[0]) for name in names]]
