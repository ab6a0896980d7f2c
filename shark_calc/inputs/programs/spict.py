"""A fit that SPiCT's `fit.spict` returned. Its quantities are logarithms, as in SPiCT."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.inputs.programs.output import ProgramOutput, checked_table
from shark_calc.inputs.programs.r_objects import RValue, saved_fit
from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.programs.spict_states import LogEstimates, SpictStates

_INSTANT = 1e-6  # In years: times are sums of fractions.
_ALWAYS_LISTED = ("logm", "logK", "logn", "logsdb", "logsdf", "logsdc")
_FINAL_STATES = {"BBmsy": "logBlBmsy", "FFmsy": "logFlFmsynotS"}


def read(files: RunFiles) -> ProgramOutput:
    with saved_fit(files) as fit:
        inp, states = fit["inp"], SpictStates(fit)
        times = np.concatenate([inp["timeC"].numbers(), *_index_times(inp), _effort_times(inp)])
        first = int(np.ceil(max(np.floor(times.min()), states.time[0]) - _INSTANT))
        years = np.arange(first, _year(inp["timeC"].numbers()).max() + 1)
        quantities, correlations = _quantities(states, years)
        catch, priors = _catch(inp), _priors(inp)
        indices = _indices(states)
        frames = {
            "quantities": quantities,
            "correlations": correlations,
            "parameters": _parameters(states, priors),
            "prior_terms": priors,
            "catch": catch,
            "indices": indices.drop(columns="fleet"),
            "data": _data(inp, catch, indices),
            "catch_options": _forecasts(states, years[-1]),
        }
        facts = {"first_year": first, "last_year": int(years[-1]), **_facts(states)}
        warnings = [*_catch_warnings(inp)]
    tables = {name: checked_table(name, x, files.main) for name, x in frames.items() if len(x)}
    return ProgramOutput(tables, facts, warnings)


def _year(times: FloatArray) -> IntArray:
    return np.floor(times + _INSTANT).astype(int)


def _index_times(inp: RValue) -> list[FloatArray]:
    return [times.numbers() for times in inp["timeI"].items] if "timeI" in inp else []


def _effort_times(inp: RValue) -> FloatArray:
    return inp["timeE"].numbers() if "timeE" in inp else np.array([])


def _facts(states: SpictStates) -> dict[str, Any]:
    fit = states.fit
    inp, opt = fit["inp"], fit["opt"]
    hessian = "failed" if "sderr" in fit else "not computed"
    if "pdHess" in fit:
        hessian = "positive definite" if fit.number("pdHess") else "not positive definite"
    gradient = opt.parts.get("gr") or fit.parts.get("gradient.fixed")
    robust = {"catch": "robflagc", "indices": "robflagi", "effort": "robflage"}
    return {
        "version": fit.text("spict.version").removeprefix("spict_v").split("@")[0],
        "convergence": int(opt["convergence"].numbers()[0]),
        "message": opt.text("message"),
        "objective": opt.number("objective"),
        "gradient": None if gradient is None else float(np.abs(gradient.numbers()).max()),
        "hessian": hessian,
        "stated_msy_type": states.stated_kind,
        "msy_type": states.kind,
        "final_time": float(states.time[states.last_step]),
        "time_step": inp.number("dteuler"),
        "seasons": int(inp.number("nseasons", 1)) if states.is_seasonal else 1,
        "regimes": len(np.unique(states.regimes)),
        "growth_varies": states.growth_varies,
        "robust_errors": ", ".join(
            name for name, key in robust.items() if key in inp and inp[key].numbers().any()
        ),
        "catch_unit": inp.text("catchunit"),
    }


def _quantities(states: SpictStates, years: IntArray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """All that is reported, and the correlations of the yearly values if they are known."""
    yearly = {name: x.at(states.steps(years)) for name, x in states.series.items()}
    labels = np.array([f"log{name}_{year}" for name in yearly for year in years])
    value = np.concatenate([x.value for x in yearly.values()])
    sd = np.concatenate([x.sd for x in yearly.values()])
    correlations = pd.DataFrame()
    if (covariance := states.joint_covariance([*yearly.values()])) is not None:
        sd = np.sqrt(np.diag(covariance))
        first, second = np.triu_indices(len(sd), 1)
        correlation = (covariance / np.outer(sd, sd))[first, second]
        correlations = pd.DataFrame(
            {"first": labels[first], "second": labels[second], "correlation": correlation}
        )
    rows = [*zip(labels, value, sd, strict=True)]
    rows += [(label, x.value[0], x.sd[0]) for label, x in _single_values(states)]
    return pd.DataFrame(rows, columns=["label", "value", "sd"]), correlations


def _single_values(states: SpictStates) -> Iterator[tuple[str, LogEstimates]]:
    end = np.array([states.last_step])
    regime = states.regimes[end]
    for kind in "sd":
        for name, point in states.points(kind).items():
            yield f"log{name}{kind}", point.at(regime)
    yield "logr", states.growth_rate.at(regime)
    for name in ("logK", "logn"):
        yield name, states.parameter(name)
    for name, label in _FINAL_STATES.items():
        # A brief sdreport still has these two.
        reported = states.reported(label) if states.kind == states.stated_kind else None
        yield f"log{name}_final", reported or states.series[name].at(end)


def _catch(inp: RValue) -> pd.DataFrame:
    catch = pd.Series(inp["obsC"].numbers()).groupby(_year(inp["timeC"].numbers())).sum()
    return pd.DataFrame({"fleet": "Catch", "year": catch.index, "catch": catch.to_numpy()})


def _catch_warnings(inp: RValue) -> Iterator[str]:
    covered = pd.Series(inp["dtc"].numbers()).groupby(_year(inp["timeC"].numbers())).sum()
    if len(uneven := covered.index[~np.isclose(covered, 1, atol=0.01)]):
        yield (
            f"The catch shown for {', '.join(map(str, uneven))} is not that of one whole year. "
            "It is the sum of the catch periods that start in the year."
        )


def _indices(states: SpictStates) -> pd.DataFrame:
    """`fleet` is the index. It has several `series` if it has several values in a year."""
    inp, times = states.fit["inp"], _index_times(states.fit["inp"])
    if not sum(map(len, times)):
        return pd.DataFrame({"fleet": [], "year": [], "fitted": np.array([], bool)})
    names = inp["obsI"].names
    if len(set(names) - {""}) != len(times):
        names = [f"Index {number}" for number in range(1, len(times) + 1)]
    names = [f"Index {name}" if name.isdecimal() else name for name in names]

    def by_value(parameter: str, places: str) -> FloatArray:
        return states.parameter(parameter).value[inp[places].numbers().astype(int) - 1]

    table = pd.DataFrame(
        {
            "fleet": np.repeat(names, [len(x) for x in times]),
            "year": _year(np.concatenate(times)),
            "observed": inp["obsIin"].numbers(),
            "predicted": np.exp(by_value("logq", "iqin") + by_value("logB", "iiin")),
            "log_sd": inp["stdevfacIin"].numbers() * np.exp(by_value("logsdi", "isdiin")),
            "fitted": inp["iuse"].numbers() > 0 if "iuse" in inp else True,
        }
    )
    place = table.groupby(["fleet", "year"]).cumcount() + 1
    is_split = place.groupby(table["fleet"]).transform("max") > 1
    split = table["fleet"] + ", value " + place.astype(str) + " of the year"
    return table.assign(series=split.where(is_split, table["fleet"]))


def _data(inp: RValue, catch: pd.DataFrame, indices: pd.DataFrame) -> pd.DataFrame:
    effort = pd.DataFrame({"fleet": "Effort", "year": _year(_effort_times(inp)), "fitted": True})
    kinds = {"Catch": catch.assign(fitted=True), "Index": indices, "Effort": effort}
    observed = pd.concat([rows.assign(kind=kind) for kind, rows in kinds.items() if len(rows)])
    return observed.groupby(["kind", "fleet", "year"], sort=False)["fitted"].any().reset_index()


def _priors(inp: RValue) -> pd.DataFrame:
    """Those that are switched on, each under the name of what it is a prior of."""
    rows = []
    for name, prior in inp["priors"].parts.items():
        each = [x.numbers() for x in prior.items] or [*np.atleast_2d(prior.numbers())]
        for number, terms in enumerate(each, 1):
            if len(terms) < 3 or terms[2] != 1:
                continue
            label = name.removeprefix("log") + (str(number) if len(each) > 1 else "")
            if len(terms) > 3:
                label += f"_{terms[3]:g}"
            if name == "logngamma":
                rows.append((label, "Log-gamma", terms[0], terms[1]))
            elif name.startswith("log"):
                rows.append((label, "Lognormal", np.exp(terms[0]), terms[1]))
            else:
                rows.append((label, "Normal", terms[0], terms[1]))
    return pd.DataFrame(rows, columns=["parameter", "family", "first", "second"])


def _parameters(states: SpictStates, priors: pd.DataFrame) -> pd.DataFrame:
    estimated = states.fit["opt"]["par"].names
    on_logs = {
        f"log{name}": ("Normal", np.log(median), log_sd)
        for name, family, median, log_sd in priors.itertuples(index=False)
        if family == "Lognormal"
    }
    with_indices = ("logq", "logsdi") if _index_times(states.fit["inp"]) else ()
    rows = []
    for name in dict.fromkeys([*estimated, *_ALWAYS_LISTED, *with_indices]):
        values, sds, _ = states.parameter(name)
        for number, (value, sd) in enumerate(zip(values, sds, strict=True), 1):
            label = name + (str(number) if len(values) > 1 else "")
            prior = on_logs.get(label) or on_logs.get(name) or (None, np.nan, np.nan)
            rows.append((label, value, sd, name in estimated, False, *prior))
    columns = ["parameter", "estimate", "sd", "is_estimated", "is_deviation"]
    return pd.DataFrame(rows, columns=[*columns, "prior", "prior_centre", "prior_spread"])


def _forecasts(states: SpictStates, last_year: int) -> pd.DataFrame:
    """The fit's own, and that of each scenario which `manage` added and which converged."""
    inp = states.fit["inp"]
    is_held = inp.number("ffac", 1) == 1 and not inp.number("fcon")
    scenarios = {"F stays as it is" if is_held else "F as set in the run": states}
    if "man" in states.fit:
        for name, fit in states.fit["man"].parts.items():
            if "opt" in fit and fit["opt"].number("convergence") == 0:
                scenarios[name] = SpictStates(fit)
    frames = [_forecast(x, last_year).assign(scenario=name) for name, x in scenarios.items()]
    table = pd.concat(frames, ignore_index=True).dropna(axis="columns", how="all")
    return table.replace(np.inf, np.nan)


def _forecast(states: SpictStates, last_year: int) -> pd.DataFrame:
    inp = states.fit["inp"]
    years = np.arange(last_year + 1, _year(states.time).max() + 1)
    columns = {"stock_ratio": "BBmsy", "f_ratio": "FFmsy"}
    table = pd.DataFrame(index=pd.Index(years, name="year"))
    for column, name in columns.items():
        value, sd, _ = states.series[name].at(states.steps(years))
        table[column], table[f"{column}_sd"] = np.exp(value), np.exp(value) * sd
    if (catch := states.reported("logCpred")) is not None:
        starts = inp["timeCpred"].numbers()
        is_a_year = np.isclose(inp["dtcp"].numbers(), 1) & (starts - _year(starts) < _INSTANT)
        by_year = pd.DataFrame({"catch": np.exp(catch.value)}, index=_year(starts))
        by_year = by_year.assign(catch_sd=by_year["catch"] * catch.sd)[is_a_year]
        table = table.join(by_year[~by_year.index.duplicated()])
    return table.rename_axis("year").reset_index()
