"""Another program's table, while it is reshaped."""

from dataclasses import dataclass, field

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet, lines_are


@dataclass
class Export:
    """The columns of `rows` go by their `plain` names."""

    sheet: Sheet
    rows: pd.DataFrame
    warnings: list[str] = field(default_factory=list)

    def first(self, *names: str) -> str:
        """The first of these columns that the table has, or ""."""
        return next((name for name in names if name in self.rows), "")

    def header(self, name: str) -> str:
        column = next(column for column in self.sheet.cells if plain(column) == name)
        return self.sheet.written.get(column, column)

    def texts(self, name: str) -> pd.Series:
        """A column of numbers in Python's notation, left for the schema to check."""
        return self.rows[name].replace("_", "")

    def numbers(self, name: str) -> pd.Series:
        numbers = pd.to_numeric(self.rows[name], errors="coerce")
        for line, text in self.rows[name][~(numbers.abs() < 1e100)].items():
            message = f'"{text}" is not a number.' if text else "this cell is empty."
            remedy = "Write a number, or remove the row."
            raise InputError([Problem(self.sheet.file, message, remedy, line, self.header(name))])
        return numbers

    def leave_out(self, rows: pd.Series, reason: str = "") -> None:
        if rows.any() and reason:
            self.warn(f"{lines_are([*self.rows.index[rows]])} left out, as {reason}.")
        self.rows = self.rows[~rows]
        if self.rows.empty:
            problem = Problem(self.sheet.file, "none of its rows is in use.", "Add the data.")
            raise InputError([problem])

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.sheet.file}: {text}")

    def as_sheet(self, origin: str, cells: pd.DataFrame, sources: dict[str, str]) -> Sheet:
        """`sources` gives the column that each of `cells` came from."""
        written = {name: self.header(source) for name, source in sources.items() if source}
        warnings = [*self.sheet.warnings, *self.warnings]
        unused = [self.header(name) for name in self.rows if name not in sources.values()]
        sheet = self.sheet
        return Sheet(sheet.file, cells.astype(object), ",", warnings, written, origin, unused)

    def as_indices(self, origin: str, series: pd.Series, sources: dict[str, str]) -> Sheet:
        cells = pd.DataFrame({n: self.texts(sources[n]) for n in ("year", "index", "se_log")})
        return self.as_sheet(origin, cells.assign(series=series), sources)
