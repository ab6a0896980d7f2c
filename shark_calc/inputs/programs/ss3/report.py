"""A `Report.sso`: its sections, and the outline of its model that every table needs."""

import re
from functools import cached_property

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.ss3.ending import refuse_if_cut_short
from shark_calc.inputs.programs.ss3.text import (
    Passage,
    SsoFile,
    numbers,
    report_number,
    whole_numbers,
)

YEAR = "yr|year"
SEX = "sex|gender"
BOTH_SEXES = "Both sexes"
_TOP_LINES = 40
_SHAPE = {"seasons": "N_seasons", "areas": "N_areas", "patterns": "N_bio_patterns"}
# Starter files choose sections by number, so one that is renamed keeps it.
_NUMBERS = {
    "DEFINITIONS": 1,
    "LIKELIHOOD": 2,
    "PARAMETERS": 5,
    "DERIVED_QUANTITIES": 6,
    "CATCH": 15,
    "TIME_SERIES": 16,
    "Kobe_Plot": 18,
    "SPAWN_RECRUIT": 19,
    "INDEX_2": 22,
    "DISCARD_OUTPUT": 25,
    "MEAN_BODY_WT_OUTPUT": 26,
    "FIT_LEN_COMPS": 27,
    "FIT_AGE_COMPS": 28,
    "FIT_SIZE_COMPS": 29,
    "LEN_SELEX": 31,
    "AGE_SELEX": 32,
    "NUMBERS_AT_AGE": 35,
    "BIOLOGY": 42,
    "Natural_Mortality": 43,
    "Biology_at_age_in_endyr": 47,
}


class Ss3Report:
    def __init__(self, text: SsoFile, starter: SsoFile | None = None) -> None:
        self.file, self._starter = text.file, starter
        sections = text.sections()
        self.top = sections[0]
        opening = Passage(text.file, "", 1, text.lines[:_TOP_LINES])
        if opening.stated("Data_File") is None and opening.stated("Convergence_Level") is None:
            if opening.stated("StartTime") is not None and text.last_line < _TOP_LINES:
                raise text.cut_short("before its first section")
            message = "it is empty." if text.lines == [""] else "it is not an SS3 report."
            remedy = "Name the folder that holds the Report.sso of a finished run."
            raise InputError([Problem(text.file, message, remedy, 1)])
        refuse_if_cut_short(text, sections, self.version)
        self._sections = {section.name.casefold(): section for section in reversed(sections)}
        self._numbered = {report_number(section): section for section in reversed(sections)}
        self.definitions = self.find("DEFINITIONS") or self.top

    def find(self, name: str) -> Passage | None:
        """None if the run did not write this section."""
        return self._sections.get(name.casefold()) or self._numbered.get(_NUMBERS.get(name, 0))

    def section(self, name: str) -> Passage:
        if (found := self.find(name)) is None:
            remedy = "Ask for the detailed report in starter.ss, and run Stock Synthesis again."
            raise InputError([Problem(self.file, f"it has no section {name}.", remedy)])
        return found

    @cached_property
    def version(self) -> str:
        found = re.search(r"V(\d\.[\w.]+)", " ".join(self.top.lines[:3]))
        return found[1] if found else ""

    @cached_property
    def years(self) -> tuple[int, int]:
        """The model's first and last, as its data file gives them."""
        first, last = map(self.definitions.number, ("Start_year", "End_year"))
        if first is not None and last is not None:
            return int(first), int(last)
        section = self.section("TIME_SERIES")
        rows = section.table({"year": YEAR, "era": "era"})
        before, years, after = (
            whole_numbers(section, rows["year"][rows["era"] == era])
            for era in ("INIT", "TIME", "FORE")
        )
        if years.empty:
            raise section.refusal("TIME_SERIES has no year of the model.")
        # The eras on either side show it if a row at one end is lost.
        first = min([*years, *before + 1])
        return int(first), int(max([*years, *after.nsmallest(1) - 1]))

    @cached_property
    def last_year(self) -> int:
        """The last year of data. A retrospective peel runs on to the full model's end."""
        if (year := self.definitions.number("Retro_year")) is not None:
            return min(int(year), self.years[1])
        lines = self._starter.lines if self._starter else ()  # Older reports do not say.
        peeled = (re.match(r"\s*-(\d+)\s*#.*retro", line, re.IGNORECASE) for line in lines)
        year = self.years[1] - next((int(found[1]) for found in peeled if found), 0)
        # The starter file may have been edited since the run.
        return self.years[1] if year < self.years[1] and self._fits_index_after(year) else year

    def _fits_index_after(self, year: int) -> bool:
        try:
            rows = self.section("INDEX_2").table({"year": YEAR, "use": "use"})
        except InputError:
            return False
        return bool((rows["use"].eq("1") & (numbers(rows["year"]) > year)).any())

    @cached_property
    def sexes(self) -> int:
        if (count := self.definitions.number("N_sexes")) is not None:
            return abs(int(count))
        series = self.find("TIME_SERIES")
        return 1 if series and not any("SX:2" in line for line in series.lines[:9]) else 2

    @cached_property
    def shape(self) -> dict[str, int | None]:
        """How many seasons, areas, growth patterns and platoons there are, where it says."""
        labels = _SHAPE | {"platoons": "N_platoons"}
        counts = {name: self.definitions.number(label) for name, label in labels.items()}
        return {name: None if count is None else int(count) for name, count in counts.items()}

    @cached_property
    def _fleet_names(self) -> dict[int, str]:
        if listed := self.definitions.stated("fleet_names"):
            names = dict(enumerate(listed.split(), start=1))
        else:
            try:
                rows = self.definitions.table({"fleet": "fleet", "name": "fleet_name"})
                ids = whole_numbers(self.definitions, rows["fleet"])
            except InputError:  # The fleets then go by their numbers.
                return {}
            names = {n: name for n, name in zip(ids, rows["name"], strict=True) if name}
        given = [*names.values()]
        return {n: name if given.count(name) == 1 else f"{name} ({n})" for n, name in names.items()}

    def fleet_name(self, number: int) -> str:
        return self._fleet_names.get(abs(number), f"Fleet {abs(number)}")

    def fleets(self, section: Passage, words: pd.Series) -> pd.Series:
        """The names of a column of fleets' numbers."""
        return whole_numbers(section, words).map(self.fleet_name).astype(object)

    def sex_names(self, codes: pd.Series) -> pd.Series:
        names = {"1": "Female", "2": "Male"} if self.sexes == 2 else {"1": BOTH_SEXES}
        return codes.map(names).astype(object)
