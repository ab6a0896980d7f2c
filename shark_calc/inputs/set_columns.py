"""The columns of a set file that an analysis names, found, typed and checked."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from shark_calc.fisheries.standardization.records import SetRecords
from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.numerals import as_numbers

_MOST_LINES = 10  # One wrong column can spoil a million rows.
_UNKNOWN = "Leave the cell empty if the value is unknown"
_CONTINUOUS, _CATEGORICAL, _RANDOM = ":continuous", ":categorical", ":random"
_AS_WRITTEN = ":as-written"
MANY_LEVELS = 30


@dataclass(frozen=True)
class SetColumns:
    """Names as the user wrote them. Case and spacing need not match the file's header."""

    catch: Sequence[str]
    effort: Sequence[str]
    factors: Sequence[str] = ()
    covariates: Sequence[str] = ()
    random_factors: Sequence[str] = ()
    as_written: Sequence[str] = ()

    @classmethod
    def guess(
        cls, table: pd.DataFrame, catch: str, effort: str, factors: str, warn: Callable[[str], None]
    ) -> Self:
        """From a command line's lists. A factor that holds fractions is a covariate."""
        kinds: dict[str, list[str]] = {_CATEGORICAL: [], _CONTINUOUS: [], _RANDOM: []}
        as_written = []
        for written in _split(factors):
            entry = written.removesuffix(_AS_WRITTEN)
            kind = next((kind for kind in kinds if entry.endswith(kind)), "")
            name = entry.removesuffix(kind)
            header = header_of(name, table)
            if entry != written:
                as_written.append("year" if header == "year" else name)
            if not name or (header == "year" and kind != _RANDOM):
                continue
            if not kind and header is not None and _looks_continuous(name, table[header], warn):
                kind = _CONTINUOUS
            kinds[kind or _CATEGORICAL].append(name)
        fixed, covariates, random = kinds.values()
        return cls([catch], _split(effort), fixed, covariates, random, as_written)

    @property
    def categorical(self) -> list[str]:
        return [*self.factors, *self.random_factors]

    def records(self, sets: pd.DataFrame, catch: str) -> SetRecords:
        """One column of catch, from the table that `select` gave."""
        return SetRecords.of(
            sets["year"],
            sets[catch],
            sets[list(self.effort)].prod(axis="columns", skipna=False),
            {name: sets[name] for name in self.categorical},
            {name: sets[name] for name in self.covariates},
        )

    def select(self, table: pd.DataFrame, file: str) -> pd.DataFrame:
        """Year and the named columns: factors as categories, and the rest as numbers."""
        names = [*self.catch, *self.effort, *self.categorical, *self.covariates]
        headers = {name: header_of(name, table) for name in names}
        problems = [
            Problem(file, "this column is missing.", suggest(name, table.columns), column=name)
            for name, header in headers.items()
            if header is None
        ]
        if problems:
            raise InputError(problems)
        problems += self._double_roles(headers, file)
        typed = {"year": table["year"]}
        for name, header in headers.items():
            text = table[header].astype("category")
            if name in self.categorical:
                typed[name] = _as_levels(text)
            else:
                typed[name] = as_numbers(text)
                problems += self._number_problems(name, text, typed[name], file)
            if text.isna().all():
                problems.append(Problem(file, "every cell is empty.", "Fill it in.", column=name))
        if problems:
            raise InputError(problems)
        return pd.DataFrame(typed)

    def _double_roles(self, headers: dict[str, str | None], file: str) -> Iterator[Problem]:
        # Effort may also explain the chance of a catch, so it alone can have a second role.
        taken = ["year", *(headers[n] for n in (*self.catch, *self.categorical, *self.covariates))]
        barred = [headers[name] for name in (*self.catch, *self.categorical)]
        for header in dict.fromkeys(taken):
            if taken.count(header) > 1 or (
                header in barred and header in map(headers.get, self.effort)
            ):
                remedy = "Name it once, as the catch, the effort, a factor or a covariate."
                yield Problem(file, "this column is named for two roles.", remedy, column=header)

    def _number_problems(
        self, name: str, text: pd.Series, numbers: pd.Series, file: str
    ) -> Iterator[Problem]:
        if name in self.covariates and text.notna().any() and numbers.isna().all():
            remedy = "If it names categories, make it a factor."
            yield Problem(file, "this covariate holds no number.", remedy, column=name)
            return
        rules = [(text.notna() & ~np.isfinite(numbers), "is not a number.", f"{_UNKNOWN}.")]
        if name in self.catch:
            remedy = f"{_UNKNOWN}, and write 0 only if nothing was caught."
            rules.append((numbers < 0, "is not a valid catch (it must be at least 0).", remedy))
        if name in self.effort:
            remedy = f"{_UNKNOWN} or the gear did not fish."
            rules.append((numbers <= 0, "is not a valid effort (it must be above 0).", remedy))
        for broken, message, remedy in rules:
            for line, cell in text[broken].head(_MOST_LINES).items():
                yield Problem(file, f'"{cell}" {message}', remedy, line, name)
            if (more := broken.sum() - _MOST_LINES) > 0:
                yield Problem(file, f"{more} more cells have that fault.", remedy, column=name)


def header_of(name: str, table: pd.DataFrame) -> str | None:
    spellings = {plain(header): header for header in table.columns}
    return name if name in table else spellings.get(plain(name))


def _split(written: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in written.split(",")))


def _looks_continuous(name: str, text: pd.Series, warn: Callable[[str], None]) -> bool:
    numbers = as_numbers(text.drop_duplicates().dropna())
    if (numbers % 1 > 0).any() and numbers.notna().mean() > 0.5:
        warn(f"{name} holds fractions, so it is taken as continuous.")
        return True
    if numbers.count() > MANY_LEVELS:
        remedy = f"If it is a measurement, write {name}{_CONTINUOUS}; if a trip, {name}{_RANDOM}."
        warn(f"{name} is taken as a factor of {len(numbers)} levels. {remedy}")
    return False


def _as_levels(text: pd.Series) -> pd.Series:
    """Levels with their spacing made plain; numbered ones, such as months, in numerical order."""
    spaced = {level: " ".join(level.split()) for level in text.cat.categories}
    if any(level != clean for level, clean in spaced.items()):
        text = text.astype(object).map(spaced).astype("category")
    numbers = as_numbers(pd.Series(text.cat.categories))
    if numbers.notna().all():
        return text.cat.reorder_categories(text.cat.categories[numbers.argsort()])
    return text
