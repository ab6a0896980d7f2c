"""The commented `assessment.yml` of a new project. Parts that lack their inputs are comments."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from string import Template
from typing import Any

import pandas as pd
import yaml

from shark_calc.inputs.catch_sources import ONLY_FLEET
from shark_calc.inputs.life_forms import life_history_form
from shark_calc.inputs.problems import InputError, Warn
from shark_calc.inputs.set_columns import SetColumns
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table, series_besides
from shark_calc.starter.request import Request

RunsByName = Mapping[str, Mapping[str, Any]]
_TEMPLATES = Path(__file__).with_name("settings")
_ASSUMED_UNIT, _ASSUMED_CV = "t", 0.3
_WIDE_R = {"distribution": "lognormal", "median": 0.15, "cv": 1, "upper": 1.5}


def settings_text(request: Request, folder: Path, warn: Warn, imported: RunsByName) -> str:
    """`folder` holds the inputs already. Whatever has to be assumed is passed to `warn`."""
    values: dict[str, Any] = {"name": request.name, "unit": request.unit or _ASSUMED_UNIT}
    parts: dict[str, object] = {"header": True}
    if request.catch:
        values |= _own_values(request, request.catch, folder, warn)
        life = request.life_history
        parts |= {"fisheries": True, "sets": request.sets, "biology": life}
        parts |= {"production": True, "ages": life}
    elif not request.unit and not request.imports.ss3:
        warn(
            f'The run names no unit of catch, so it is labelled "{_ASSUMED_UNIT}". See stock.unit.'
        )
    parts |= {"imported": True} if imported else {}
    parts |= {"status": True, "review" if request.catch else "imported_review": True}
    written = {key: _inline(value) for key, value in values.items()}
    written |= {"k_comment": "" if request.k else "# ", "imported_runs": _runs_text(imported)}
    texts = (
        (Template((_TEMPLATES / f"{part}.yml").read_text("utf-8")).substitute(written), active)
        for part, active in parts.items()
    )
    return "\n".join(text if active else _switched_off(text) for text, active in texts)


def _runs_text(runs: RunsByName) -> str:
    lines = []
    for position, (name, settings) in enumerate(runs.items()):
        lines += ["  scenarios:"] if position == 1 else []
        indent = "    " if position else "  "
        lines.append(f"{indent}{_inline(name)}:")
        lines += [f"{indent}  {key}: {_inline(value)}" for key, value in settings.items()]
        if "ss3" in settings and "spawning_unit" not in settings and not position:
            lines.append("    # spawning_unit: thousand pups  # if spawning output is not a weight")
    return "\n".join(lines)


def _own_values(request: Request, file: Path, folder: Path, warn: Warn) -> dict[str, Any]:
    """What the sections of the analyst's own tables and models need. `file` has the catch."""
    catch = _table(request, file, only=request.catch_columns)
    indices = _table(request, request.index, request.series, request.cv) if request.index else None
    if indices and request.index == request.catch:
        _share_columns(folder, catch, indices)
    life = request.life_history and _table(request, request.life_history)
    catches, series = (
        _read_if_valid(folder, catch, "catch"),
        _read_if_valid(folder, indices, "indices"),
    )
    return {
        "unit": request.unit or _unit(catches, warn),
        "catch": catch,
        "unit_factors": dict(request.unit_factors),
        "indices": indices,
        "default_cv": request.default_cv or _cv(series, warn),
        "life_history": life or {"file": "data/inputs/life-history.csv", "source": "..."},
        "life_form": life_history_form(folder, life["file"]) if life else "parameters",
        **_set_records(request, folder, warn),
        **_for_age_models(request, catches, series, warn),
        "r": _r_prior(request, warn),
        "k": _k_prior(request, warn),
    }


def _table(
    request: Request, path: Path, only: Sequence[str] = (), cv: Path | None = None
) -> dict[str, Any]:
    table = {
        "file": request.places[path],
        "source": f"{path.name}, as supplied",
        "only": list(only),
        "cv_file": cv and request.places[cv],
        "decimal": request.decimal,
        "encoding": request.encoding,
    }
    return {key: value for key, value in table.items() if value}


def _share_columns(folder: Path, catch: dict[str, Any], indices: dict[str, Any]) -> None:
    """In a file that holds both, keep the columns of one table from being read as the other."""
    tables = [(catch, "catch"), (indices, "indices")]
    if "only" in indices:
        tables.reverse()
    (first, first_kind), (second, second_kind) = tables
    if "only" in second:
        return
    with suppress(InputError):  # Validation says later what is wrong.
        taken = series_besides(folder, Table(**first).of_kind(first_kind), [])
        table = Table(**second).of_kind(second_kind)
        rest = series_besides(folder, table, taken)
        with suppress(InputError):
            if series_besides(folder, table, []) == rest:
                return
        second["only"] = rest


def _read_if_valid(folder: Path, table: dict[str, Any] | None, kind: str) -> pd.DataFrame | None:
    """The table, if it can be read. Validation says later what is wrong with it."""
    with suppress(InputError):
        return read_table(folder, Table(**table).of_kind(kind)) if table else None
    return None


def _set_records(request: Request, folder: Path, warn: Warn) -> dict[str, Any]:
    table: dict[str, Any] = {"file": "data/inputs/sets.csv", "source": "..."}
    columns = SetColumns(["count"], ["hooks"], ["area", "month"])
    if sets := request.sets:
        table = _table(request, sets.file)
        if (records := _read_if_valid(folder, table, "set_records")) is not None:
            columns = SetColumns.guess(records, sets.catch, sets.effort, sets.factors, warn)
    named = asdict(columns) | {"file": table, "catch": columns.catch[0]}
    return {f"sets_{key}": value for key, value in named.items()}


def _for_age_models(
    request: Request, catch: pd.DataFrame | None, indices: pd.DataFrame | None, warn: Warn
) -> dict[str, Any]:
    if request.life_history:
        warn("Every fleet and index is assumed to select sharks from about age 1. See selectivity.")
    fleets = [*catch["fleet"].unique()] if catch is not None and "fleet" in catch else [ONLY_FLEET]
    series = [] if indices is None else [*indices["series"].unique()]
    return {
        "fleets": fleets,
        "main_fleet": {fleets[0]: {}},
        "series": [*series, "Survey"] if request.sets else series,
        "first_year": 1950 if catch is None else _start(request, catch, indices),
    }


def _start(request: Request, catch: pd.DataFrame, indices: pd.DataFrame | None) -> int:
    """The year by which 1% of all catch was taken, or an earlier one that may have an index.

    The catch-free model spreads one F over its early years, so those of negligible catch are cut.
    """
    if indices is None or request.sets:
        return int(catch["year"].min())
    factor = catch["unit"].map(dict(request.unit_factors)).fillna(1) if "unit" in catch else 1
    taken = (catch["catch"] * factor).groupby(catch["year"]).sum().cumsum()
    year = min((taken >= 0.01 * taken.iloc[-1]).idxmax(), indices["year"].min())
    return int(max(year, taken.index[0]))


def _unit(catch: pd.DataFrame | None, warn: Warn) -> str:
    if catch is not None and "unit" in catch:
        return str(catch["unit"].iloc[0])
    warn(f'The catch names no unit, so it is labelled "{_ASSUMED_UNIT}". See stock.unit.')
    return _ASSUMED_UNIT


def _cv(indices: pd.DataFrame | None, warn: Warn) -> float | None:
    """A CV for indices that have none at all. One that is missing among others is an error."""
    if indices is None or "cv" in indices:
        return None
    warn(f"The indices have no CVs, so each is given {_ASSUMED_CV}. See indices.default_cv.")
    return _ASSUMED_CV


def _r_prior(request: Request, warn: Warn) -> dict[str, Any]:
    if request.r:
        return _lognormal(*request.r)
    if request.life_history:
        return {"distribution": "life_table"}
    warn(
        "There is no --r and no --life-history, so the prior for r is a wide stand-in (median "
        f"{_WIDE_R['median']}, CV {_WIDE_R['cv']}). MSY and status depend on it: replace it."
    )
    return _WIDE_R


def _k_prior(request: Request, warn: Warn) -> dict[str, Any]:
    """The analyst's, or else an example for a comment."""
    if not request.k:
        warn(
            "There is no --k, so K may be 1 to 1000 times the largest catch. If the data do not "
            "limit it, biomass and MSY depend on that range. See production.base.priors."
        )
    return _lognormal(*request.k or (200_000, 1))


def _lognormal(mean: float, cv: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "mean": mean, "cv": cv}


def _inline(value: Any) -> str:
    """A value as YAML on one line."""
    style = '"' if isinstance(value, str) and not value.isprintable() else None
    text = yaml.safe_dump(
        [value],
        default_flow_style=True,
        default_style=style,
        sort_keys=False,
        allow_unicode=True,
        width=float("inf"),
    )
    return text.strip()[1:-1]


def _switched_off(text: str) -> str:
    return re.sub(r"^(?=[^#\n])", "# ", text, flags=re.MULTILINE)
