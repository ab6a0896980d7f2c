"""A report's derived quantities, parameters and likelihood."""

import re

import numpy as np
import pandas as pd

from shark_calc.inputs.programs.output import LINE
from shark_calc.inputs.programs.ss3.labels import known_label
from shark_calc.inputs.programs.ss3.report import Ss3Report
from shark_calc.inputs.programs.ss3.text import Passage, numbers, to_number

F_BASIS = r"F_(?:std_)?(?:report_)?basis"
_NEAR_BOUND = 0.01  # Of the range, as SS3 judges it.
_NO_PRIOR = ("No_prior", "dev", "F", "_", "")
# A component's row is short, but for a comment. Those for information only say so in brackets.
_COMPONENT = re.compile(r"(?i)(?!.*_(lambda|like)$)[a-z][\w-]*")
_BY_FLEET = re.compile(r"\s*(\w+?)_(lambda|like):(\S*)(.*)", re.IGNORECASE)
_COMPONENTS = {
    "init_equ": "Equil_catch",
    "surv": "Survey",
    "disc": "Discard",
    "mnwt": "Mean_body_wt",
    "length": "Length_comp",
    "age": "Age_comp",
    "sizeatage": "Size_at_age",
}


def quantities(report: Ss3Report) -> pd.DataFrame:
    """With no Hessian, SS3 gives each an SD of 0. Here it has none."""
    section = report.section("DERIVED_QUANTITIES")
    rows = section.table(
        {"label": "label", "value": "value"},
        {"sd": "stddev|std_dev|stdev|sd|se"},
        is_row=lambda words: known_label(words[0]) is not None,
        has_gaps=True,
    )
    rows = rows.assign(label=rows["label"].map(known_label)).drop_duplicates("label")
    # The logarithm of no fishing, which in any other year SS3 leaves out.
    rows = rows[~(rows["label"].str.startswith("F_") & rows["value"].isin(("-inf", "-1.#INF")))]
    sd = numbers(rows["sd"])
    return rows.assign(value=numbers(rows["value"]), sd=sd if (sd > 0).any() else np.nan)


def refuse_bad_history(report: Ss3Report, rows: pd.DataFrame) -> None:
    """`rows` are the `quantities`. A forecast may fail and cost only itself."""
    name, year = (x for _, x in rows["label"].str.extract(r"^(SSB|F)_(\d+)$").items())
    section = report.section("DERIVED_QUANTITIES")
    may_be_negative = name.eq("F") & (";log" in (section.stated(F_BASIS) or ""))
    is_bad = rows["value"].isna() | (rows["value"].lt(0) & ~may_be_negative)
    if (is_bad := is_bad & year.astype(float).between(report.years[0], report.last_year)).any():
        line = int(is_bad.idxmax())
        raise section.refusal(f"{rows['label'][line]} is not a number, 0 or more.", line)


def parameters(report: Ss3Report) -> pd.DataFrame:
    section = report.section("PARAMETERS")
    rows = section.table(
        {"label": "label", "value": "value", "count": "active_cnt", "min": "min", "max": "max"},
        {"phase": "phase", "status": "status", "sd": "parm_stdev", "prior": "pr_type"}
        | {"centre": "prior", "spread": "pr_sd"},
    )
    if rows.empty:
        raise section.refusal("PARAMETERS lists none.")
    value, lower, upper, sd = (numbers(rows[name]) for name in ("value", "min", "max", "sd"))
    is_estimated, has_prior = numbers(rows["count"]) > 0, ~rows["prior"].isin(_NO_PRIOR)
    # SS3 flags no deviation, nor a parameter that started on its bound and stayed there.
    place = ((value - lower) / (upper - lower)).where(~rows["status"].eq("OK"))
    is_near = (place > 1 - _NEAR_BOUND) | ((place < _NEAR_BOUND) & rows["prior"].ne("F"))
    repeat = rows.groupby("label").cumcount()
    return pd.DataFrame(
        {
            "parameter": rows["label"].where(repeat == 0, rows["label"] + repeat.map(" {}".format)),
            "estimate": value,
            "sd": sd.where(is_estimated & (sd > 0)),
            "is_estimated": is_estimated,
            "is_deviation": rows["prior"].isin(("dev", "F")),
            "phase": numbers(rows["phase"]),
            "lower": lower,
            "upper": upper,
            "is_on_bound": is_estimated & (rows["status"].isin(("LO", "HI", "BOUND")) | is_near),
            "prior": rows["prior"].where(has_prior),
            "prior_centre": numbers(rows["centre"]).where(has_prior),
            "prior_spread": numbers(rows["spread"]).where(has_prior),
        }
    )


def likelihood(report: Ss3Report) -> pd.DataFrame:
    section = report.section("LIKELIHOOD")
    totals = section.table(
        {"component": "component", "value": "logl*lambda"},
        is_row=_is_component,
    )
    if "TOTAL" not in totals["component"].to_numpy():
        raise section.refusal("LIKELIHOOD has no TOTAL.")
    totals = totals.drop_duplicates("component")
    totals = totals.assign(fleet="", value=numbers(totals["value"]), weight=np.nan)
    by_fleet = _by_fleet(report, section)
    return pd.concat([totals, by_fleet]) if len(by_fleet) else totals


def _is_component(words: list[str]) -> bool:
    count = next((n for n, word in enumerate(words) if word.startswith("#")), len(words))
    return 1 < count < 4 and bool(_COMPONENT.fullmatch(words[0]))


def _by_fleet(report: Ss3Report, section: Passage) -> pd.DataFrame:
    """Each kind of data has a line of weights and one of values, both after a column for all."""
    weights, rows, lines = {}, [], []
    for number, line in enumerate(section.lines, section.first):
        if not (found := _BY_FLEET.match(line)):
            continue
        name, method = found[1], found[3].strip("_;")
        name = _COMPONENTS.get(name.lower(), name) + (f"_{method}" if method else "")
        values = [*map(to_number, found[4].split()[1:])]
        if found[2].lower() == "lambda":
            weights[name] = values
        elif len(values) == len(weights.get(name, ())):
            for fleet, (value, weight) in enumerate(zip(values, weights[name], strict=True), 1):
                weighted = value * weight if weight else 0.0
                if not np.isnan(weighted):
                    rows.append((name, report.fleet_name(fleet), weighted, weight))
                    lines.append(number)
    columns = ["component", "fleet", "value", "weight"]
    return pd.DataFrame(rows, pd.Index(lines, name=LINE, dtype=int), columns)


def unweighted_fleets(likelihood: pd.DataFrame | None, component: str) -> set[str]:
    """Those whose data of this kind have a weight of 0, and so are not fitted."""
    if likelihood is None:
        return set()
    return {
        *likelihood["fleet"][(likelihood["component"] == component) & likelihood["weight"].eq(0)]
    }
