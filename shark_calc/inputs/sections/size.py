"""The `size` section: records of measured fish, for their sizes, ages and positions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Label, Range
from shark_calc.inputs.settings import Kind, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

_MEASURED = ["length", "weight", "latitude", "longitude"]


class Sample(Section):
    table: Annotated[Table, Kind("measured_fish")] = Field(description="One row for each fish.")
    aged_fish: Annotated[Table | None, Kind("specimens")] = Field(
        None, description="More fish for the age-length key, measured as those of `table` are."
    )
    length_unit: str = Field("cm", description="The unit of length, for labels.")
    weight_unit: str = Field("kg", description="The unit of weight, for labels.")
    class_width: float = Field(10.0, gt=0, description="The width of a length class.")
    maturity_length: float | None = Field(
        None, gt=0, description="The median length at maturity, to report the share below it."
    )
    periods: list[Range] = Field(
        [], description="The periods in which to test for a trend in mean size, beside the whole."
    )

    def recorded(self, project: "Project") -> set[str]:
        """The columns that hold a value; `aged_fish` supply ages."""
        filled = set(project.read(self.table).dropna(axis=1, how="all").columns)
        return filled | {"age"} if self.aged_fish else filled


class Settings(Section):
    samples: dict[Label, Sample] = Field(
        min_length=1, description="The records of each survey or fishery, by name."
    )

    def check(self, project: "Project") -> Iterator[Problem]:
        for name, sample in self.samples.items():
            yield from _sample_problems(project, f"size.samples.{name}", sample)


def _sample_problems(project: "Project", key: str, sample: Sample) -> Iterator[Problem]:
    from shark_calc.inputs.set_years import year_warnings
    from shark_calc.inputs.specimen_checks import code_warnings

    file, years = sample.table.file, project.read(sample.table)["year"]
    for warning in year_warnings(years):
        if warning.is_typo:
            typo = Problem(
                file, warning.message, warning.remedy, years.eq(warning.value).idxmax(), "year"
            )
            project.reading_warnings.append(typo.as_warning())
    for table in filter(None, (sample.table, sample.aged_fish)):
        project.reading_warnings.extend(code_warnings(project.read(table), table.file))
    known = project.read(sample.table).reindex(columns=_MEASURED).notna()
    if not known[["length", "weight"]].any(axis=None):
        remedy = 'Name a column "length" or "weight", and fill it in.'
        yield Problem(file, "no fish has a size.", remedy, column="length")
    elif not known["length"].any() and (sample.aged_fish or sample.maturity_length):
        message = f'"aged_fish" and "maturity_length" need lengths, and {file} has none.'
        yield project.problem(key, message, "Add the lengths, or remove these keys.")
    for line in known.index[known["latitude"] != known["longitude"]]:
        remedy = 'Give both "latitude" and "longitude", or neither.'
        yield Problem(file, "this is half of a position.", remedy, line, "latitude")
    if sample.aged_fish:
        aged = project.read(sample.aged_fish).reindex(columns=["length", "age"])
        if aged.dropna().empty:
            message, remedy = "no fish has both a length and an age.", "Fill in both columns."
            yield Problem(sample.aged_fish.file, message, remedy, column="age")
