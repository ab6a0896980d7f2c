"""Deciding which columns or series of a file are its catches or indices, and saying so."""

import shlex
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.column_uses import NOT_USED, ColumnUse, column_use
from shark_calc.inputs.reading.findings import Action, Finding

_OPTIONS = {"catch": "--catch-column", "indices": "--series"}
_ONE = {"catch": "catch", "indices": "an index"}
_USED = {"catch": "added to the catch", "indices": "read as an index"}


@dataclass
class Screen:
    """Acts on the findings about one file. `chosen` has the series that the settings name.

    `fitted` has the indices that the models fit, if every run names them. The screen also gathers
    what to show: the columns that are `unused`, those `describing` the series, and the `headers`
    of the series that have a column each.
    """

    file: str
    kind: str
    chosen: Sequence[str] | None
    warn: Callable[[str], None]
    fitted: Sequence[str] = ()
    unused: list[ColumnUse] = field(default_factory=list)
    describing: list[ColumnUse] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)

    def leave_out(self, name: str, by_year: pd.Series, reason: str = "") -> None:
        use = f"{NOT_USED}: {reason}" if reason else NOT_USED
        self.unused.append(column_use(name, use, by_year, self.kind == "catch"))

    def warn_of_unused(self, headers: Sequence[str]) -> None:
        names = ", ".join(headers)
        self.warn(f"{self.file}: for the {self.kind}, these columns are not used: {names}.")

    def apply(
        self, findings: Sequence[Finding], values: pd.DataFrame, lines: Mapping[str, int]
    ) -> list[str]:
        """The names to leave out. `lines` has the first line of each series of a long table."""
        stopped = [f for f in findings if f.action is not Action.WARN]
        if self.fitted:  # A series that no model fits does no harm.
            stopped = [f for f in stopped if f.name in self.fitted]
        rest = [str(name) for name in values if name not in (f.name for f in stopped)]
        if self.chosen:
            refused, stopped = [f for f in findings if f.is_beyond_doubt], []
        else:
            refused = [f for f in stopped if f.action is Action.REFUSE or not rest]
        if refused:
            raise InputError(self._refusal(f, rest, lines.get(f.name)) for f in refused)
        for finding in findings:
            start = f'{self.file}: "{finding.name}" looks like {finding.seems}'
            if finding in stopped:
                self.leave_out(finding.name, values[finding.name], finding.seems)
                remedy = f"If it is {_ONE[self.kind]}, {self.how_to_choose()}"
                self.warn(f"{start}, and is not used. {remedy}")
            elif self.chosen:
                self.warn(f"{start}. It is {_USED[self.kind]}, since the settings name it.")
            else:
                remedy = f"To leave it out, {self.how_to_choose()}"
                self.warn(f"{start}. It is {_USED[self.kind]}. {remedy}")
        return [finding.name for finding in stopped]

    def how_to_choose(self, names: Collection[str] = ()) -> str:
        example = f" {shlex.quote(','.join(names))}" if 0 < len(names) <= 12 else ""
        option = f"{_OPTIONS[self.kind]}{example}"
        return f'list all that should be read as the table\'s "only" ({option} in `new`).'

    def _refusal(self, finding: Finding, rest: list[str], line: int | None) -> Problem:
        remedy = f"Remove it, or {self.how_to_choose(rest)} {finding.advice}".strip()
        if not rest:
            remedy = f"Check that this is the file of {self.kind}. If so, {self.how_to_choose()}"
        if line is None:
            message = f"this looks like {finding.seems}."
            return Problem(self.file, message, remedy, column=finding.name)
        return Problem(self.file, f'"{finding.name}" looks like {finding.seems}.', remedy, line)


def by_year(cells: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """The columns as numbers, in the order of the years. What is not a number is NaN."""
    values = pd.DataFrame({name: _numbers(cells[name]) for name in columns}, cells.index)
    return values.set_axis(pd.Index(_numbers(cells["year"]))).sort_index(kind="stable")


def _numbers(texts: pd.Series) -> pd.Series:
    numbers = pd.to_numeric(texts, errors="coerce").astype(float)
    return numbers.where(np.abs(numbers) < 1e100)
