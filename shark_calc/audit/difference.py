"""What changed between two assessments: settings, table cells, results, checks and warnings."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd
import yaml

from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.model_spec import is_imported
from shark_calc.audit.drift import compare_results
from shark_calc.inputs.project import Project
from shark_calc.inputs.schemas import load_schema, run_kind
from shark_calc.inputs.settings import Table

ABSENT, FAILED = "(absent)", "failed"
_MOST_CELLS, _MOST_ROWS, _HASH_DIGITS = 12, 10_000, 12
Change = tuple[str, str, str]


@dataclass(frozen=True)
class Difference:
    """`inputs` has where, before and after. `moved` is by address, the largest change first.

    `status` has every result of the `status` section before and after, whether it moved or not.
    `failed_checks` has the run, the check and its verdicts, wherever either side failed it.
    `proxy_runs` have a proxy for MSY on either side.
    """

    inputs: pd.DataFrame
    status: pd.DataFrame
    moved: pd.DataFrame
    added: list[str]
    removed: list[str]
    unchanged: int
    failed_checks: pd.DataFrame
    new_warnings: list[str]
    gone_warnings: list[str]
    proxy_runs: Collection[str] = ()


def compare(before: Assessment, after: Assessment) -> Difference:
    old, new = before.project, after.project
    inputs = [*_setting_changes(old.document.content, new.document.content, "assessment.yml:")]
    inputs += _table_changes(old, new)
    inputs += _run_changes(before, after)
    inputs += _refit_changes(old, new)
    changed = compare_results(before.results, after.results)
    moved = changed.dropna(subset=["before", "after"])
    added = sorted(changed.index[changed["before"].isna()])
    values = pd.DataFrame({"before": before.results["value"], "after": after.results["value"]})
    return Difference(
        pd.DataFrame([*dict.fromkeys(inputs)], columns=["where", "before", "after"]),
        values[values.index.str.startswith("status/")],
        moved,
        added,
        sorted(changed.index[changed["after"].isna()]),
        len(after.results) - len(moved) - len(added),
        _failed_checks(before, after),
        [warning for warning in after.warnings if warning not in before.warnings],
        [warning for warning in before.warnings if warning not in after.warnings],
        {run for side in (before, after) for run, fit in _fits(side).items() if fit.measures.proxy},
    )


def _failed_checks(before: Assessment, after: Assessment) -> pd.DataFrame:
    old, new = _verdicts(before), _verdicts(after)
    rows = [(*check, old.get(check, ABSENT), new.get(check, ABSENT)) for check in old | new]
    failed = [row for row in rows if FAILED in row[2:]]
    return pd.DataFrame(failed, columns=["run", "check", "before", "after"])


def _fits(assessment: Assessment) -> dict[str, ModelFit]:
    return {".".join(run): fit for run in assessment.keys if (fit := assessment.output(run).fit)}


def _verdicts(assessment: Assessment) -> dict[tuple[str, str], str]:
    return {
        (run, row.check): "passed" if row.passed else FAILED
        for run, fit in _fits(assessment).items()
        for row in fit.checks.itertuples()
    }


def _setting_changes(before: Any, after: Any, where: str) -> Iterator[Change]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            inner = f"{where}{' ' if where.endswith(':') else '.'}{key}"
            yield from _setting_changes(before.get(key, ABSENT), after.get(key, ABSENT), inner)
    elif before != after:
        yield where, _as_written(before), _as_written(after)


def _as_written(setting: Any) -> str:
    text = yaml.safe_dump(
        [setting], default_flow_style=True, sort_keys=False, width=math.inf, allow_unicode=True
    )
    return text.strip()[1:-1]


def _table_changes(before: Project, after: Project) -> Iterator[Change]:
    """Tables are paired by file, or else by kind, so that a renamed file is still compared."""
    for table in after.tables:
        alike = [other for other in before.tables if other.kind == table.kind]
        named = [o for o in alike if o == table] or [o for o in alike if o.file == table.file]
        if named or len(alike) == 1:
            yield from _cell_changes(before.read((named or alike)[0]), after.read(table), table)


def _run_changes(before: Assessment, after: Assessment) -> Iterator[Change]:
    """What was read from other programs' files. A new fit changes most cells, which are counted."""
    for run in (run for run in after.keys if run in before.keys):
        if not is_imported(run.analysis):
            continue
        old, new = (side.output(run).frames for side in (before, after))
        for name in {**old, **new}:
            table = Table(file=f"{run}, {name.replace('_', ' ')}", source="read")
            table = table.of_kind(run_kind(name))
            if name not in old or name not in new:
                yield table.file, _size(old.get(name)), _size(new.get(name))
            elif not old[name].equals(new[name]):
                is_small = max(len(old[name]), len(new[name])) <= _MOST_ROWS
                cells = [*_cell_changes(old[name], new[name], table)] if is_small else []
                is_short = is_small and (len(cells) <= _MOST_CELLS or name == "facts")
                yield from cells if is_short else _record_changes(old[name], new[name], table.file)


def _refit_changes(before: Project, after: Project) -> Iterator[Change]:
    old, new = (
        {run.main: run.checksums[run.main][:_HASH_DIGITS] for run in p.run_files if run.is_refit}
        for p in (before, after)
    )
    for file in old | new:
        if old.get(file) != new.get(file):
            yield f"{file}, SHA-256", old.get(file, ABSENT), new.get(file, ABSENT)


def _size(table: pd.DataFrame | None) -> str:
    return ABSENT if table is None else f"{len(table)} rows"


def _cell_changes(before: pd.DataFrame, after: pd.DataFrame, table: Table) -> Iterator[Change]:
    keys = [key for key in load_schema(table.kind).unique or () if key in before and key in after]
    if not keys or before.duplicated(keys).any() or after.duplicated(keys).any():
        yield from _record_changes(before, after, table.file)
        return
    old, new = (_rows_by_key(frame, keys) for frame in (before, after))
    for key in old | new:
        if key not in old or key not in new:
            yield f"{table.file}: {key}", _row(old.get(key)), _row(new.get(key))
            continue
        for column in old[key] | new[key]:
            if (was := old[key].get(column, ABSENT)) != (now := new[key].get(column, ABSENT)):
                file = table.cv_file if column == "cv" and table.cv_file else table.file
                yield f"{file}: {key}, {column}", was, now


def _record_changes(before: pd.DataFrame, after: pd.DataFrame, file: str) -> Iterator[Change]:
    """Records have no key, so only whole rows can be told apart."""
    old, new = (
        pd.util.hash_pandas_object(frame.sort_index(axis="columns"), index=False).value_counts()
        for frame in (before, after)
    )
    surplus = new.sub(old, fill_value=0)
    if surplus.any():
        gone, come = int(-surplus[surplus < 0].sum()), int(surplus[surplus > 0].sum())
        yield file, f"{len(before)} rows, {gone} only here", f"{len(after)} rows, {come} only here"


def _rows_by_key(frame: pd.DataFrame, keys: list[str]) -> dict[str, dict[str, str]]:
    rows = [{name: _text(cell) for name, cell in row.items()} for row in frame.to_dict("records")]
    return {", ".join(f"{key} {row.pop(key)}" for key in keys): row for row in rows}


def _text(cell: Any) -> str:
    return "(empty)" if pd.isna(cell) else f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def _row(row: dict[str, str] | None) -> str:
    return ABSENT if row is None else ", ".join(f"{name} {cell}" for name, cell in row.items())
