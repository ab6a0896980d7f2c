"""An SS3 output file as lines, sections and tables. Columns are found by name, never by place."""

import codecs
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.output import LINE

AS_WRITTEN = "Check that the run ended normally, and use its files as Stock Synthesis wrote them."
_NUMBERED_HEADING = re.compile(r"([A-Za-z]\S*)\s+report:(\d+)")
# Before 3.30.16 a heading has no mark. These are the ones that are read, or that follow one.
_PLAIN_HEADING = re.compile(
    r"(DEFINITIONS|LIKELIHOOD|Input_Variance_Adjustment|PARAMETERS|DERIVED_QUANTITIES"
    r"|MGparm_By_Year_after_adjustments|CATCH|TIME_SERIES|SPR_series|SPR_SERIES|Kobe_Plot"
    r"|SPAWN_RECRUIT|INDEX_[123]|DISCARD_SPECIFICATION|DISCARD_OUTPUT|MEAN_BODY_WT_OUTPUT"
    r"|FIT_(?:LEN|AGE|SIZE)_COMPS|OVERALL_COMPS|LEN_SELEX|AGE_SELEX|ENVIRONMENTAL_DATA"
    r"|TAG_Recapture|NUMBERS_AT_AGE|NUMBERS_AT_LENGTH|CATCH_AT_AGE|BIOLOGY|Natural_Mortality"
    r"|Growth_Parameters|Biology_at_age_in_endyr|MEAN_BODY_WT\([Bb]egin\)|MEAN_SIZE_TIMESERIES"
    r"|SELEX_database|SPR/YPR_Profile|GLOBAL_MSY|Dynamic_Bzero)(?:\s|$|_with_CV)"
)
_LEAST = 1e-300
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Passage:
    """Consecutive lines of a file. `first` is the number of the first, counting from 1."""

    file: str
    name: str
    first: int
    lines: list[str]

    def refusal(self, message: str, line: int | None = None) -> InputError:
        return InputError([Problem(self.file, message, AS_WRITTEN, line or self.first)])

    def stated(self, label: str) -> str | None:
        """What follows `label`, a pattern, on the first line that begins with it."""
        spaced = label.replace(" ", r"\s+")
        pattern = re.compile(rf"\s*(?:{spaced})(?::|\s|$)(.*)", re.IGNORECASE)
        found = next(filter(None, map(pattern.match, self.lines)), None)
        return found and " ".join(found[1].split())

    def number(self, label: str) -> float | None:
        words = (self.stated(label) or "").split()
        return None if not words or np.isnan(value := to_number(words[0])) else value

    def table(
        self,
        columns: Mapping[str, str],
        optional: Mapping[str, str] | None = None,
        is_row: Callable[[list[str]], bool] | None = None,
        by_bin: bool = False,
        has_gaps: bool = False,
    ) -> pd.DataFrame:
        """The first table that has these `columns`, as text indexed by line.

        Each of our names has SS3's spellings of it, in lower case and separated by "|". An
        `optional` column that is absent is empty. `by_bin` adds those headed by an age or length.
        A row begins with a number, unless `is_row` decides. With `has_gaps`, the table runs to the
        end of the section.
        """
        start, header = self._header(columns)
        places = {
            name: next((header.index(s) for s in spelt.split("|") if s in header), None)
            for name, spelt in {**columns, **(optional or {})}.items()
        }
        if by_bin:
            places |= {word: n for n, word in enumerate(header) if word[0].isdecimal()}
        rows = dict(self._rows(start, is_row or _begins_with_number, has_gaps))
        cells = {
            name: [row[n] if n is not None and n < len(row) else "" for row in rows.values()]
            for name, n in places.items()
        }
        return pd.DataFrame(cells, pd.Index([*rows], name=LINE, dtype=int), dtype=object)

    def _header(self, columns: Mapping[str, str]) -> tuple[int, list[str]]:
        wanted = [set(spelt.split("|")) for spelt in columns.values()]
        nearest = wanted
        for position, line in enumerate(self.lines):
            if line.lstrip()[:1].isalpha():
                header = line.lower().split()
                if not (missing := [names for names in wanted if names.isdisjoint(header)]):
                    return position, header
                nearest = min(nearest, missing, key=len)
        raise self.refusal(f"{self.name} has no column “{max(nearest[0], key=len)}”.")

    def _rows(
        self, header: int, is_row: Callable[[list[str]], bool], has_gaps: bool
    ) -> Iterator[Row]:
        """Notes between the rows are passed over. Words after an empty line begin another table."""
        is_after_gap = False
        for number, line in enumerate(self.lines[header + 1 :], self.first + header + 1):
            if not (words := line.split()):
                is_after_gap = not has_gaps
            elif is_row(words):
                is_after_gap = False
                yield number, words
            elif is_after_gap:
                return


class SsoFile(Passage):
    """A whole file."""

    @classmethod
    def of(cls, file: str, content: bytes) -> "SsoFile":
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = content.decode("utf-16" if is_wide else "utf-8-sig")
        except UnicodeError:  # A fleet's name or a comment, typed on Windows.
            text = content.decode("cp1252", errors="replace")
        text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
        return cls(file, "the file", 1, text.split("\n"))

    @property
    def last_line(self) -> int:
        """The number of the last line that is not empty."""
        return next((n for n in range(len(self.lines), 0, -1) if self.lines[n - 1].strip()), 1)

    @property
    def ends_within_a_line(self) -> bool:
        return bool(self.lines[-1].strip())

    def cut_short(self, where: str) -> InputError:
        remedy = (
            "Copy the file again, or run Stock Synthesis again and let it finish. Check that the "
            "disk is not full."
        )
        message = f"the file is cut short: it ends {where}."
        return InputError([Problem(self.file, message, remedy, self.last_line)])

    def sections(self) -> list[Passage]:
        """The lines before the first heading, with no name, and then each section in order."""
        starts = self._starts(_NUMBERED_HEADING) or self._starts(_PLAIN_HEADING)
        starts = [(0, ""), *starts]
        ends = [*(start for start, _ in starts[1:]), len(self.lines)]
        return [
            Passage(self.file, name, start + 1, self.lines[start:end])
            for (start, name), end in zip(starts, ends, strict=True)
        ]

    def _starts(self, heading: re.Pattern[str]) -> list[tuple[int, str]]:
        return [(n, m[1]) for n, line in enumerate(self.lines) if (m := heading.match(line))]


def report_number(section: Passage) -> int | None:
    found = _NUMBERED_HEADING.match(section.lines[0]) if section.lines else None
    return int(found[2]) if found else None


def version_digits(version: str) -> tuple[int, ...]:
    """As far as they go: a self-built "3.30.xx.yy" has two."""
    found = re.match(r"\d+(\.\d+)*", version)
    return tuple(map(int, found[0].split("."))) if found else ()


def to_number(word: str) -> float:
    """NaN for each of SS3's ways to give no number: _, NA, nan, inf and -1.#IND among them."""
    try:
        number = float(word)
    except ValueError:
        return math.nan
    # After MCMC, SS3 may print memory that it never set.
    return math.nan if not math.isfinite(number) else number if abs(number) > _LEAST else 0.0


def numbers(words: pd.Series) -> pd.Series:
    return pd.Series([*map(to_number, words)], words.index, dtype=float)


def whole_numbers(section: Passage, words: pd.Series) -> pd.Series:
    values = numbers(words)
    if (is_bad := ~(values.abs() < 1e9) | (values % 1 != 0)).any():
        message = f"in {section.name}, “{words[is_bad].iloc[0]}” is not a valid {words.name}."
        raise section.refusal(message, int(is_bad.idxmax()))
    return values.astype(int)


def _begins_with_number(words: list[str]) -> bool:
    return words[0].lstrip("-")[:1].isdecimal()
