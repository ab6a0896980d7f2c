"""The `indices` section: the series of relative abundance that the models are fitted to."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Range, unknown_names
from shark_calc.inputs.sections import standardization
from shark_calc.inputs.settings import Kind, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Settings(Section):
    table: Annotated[Table | None, Kind("indices")] = Field(
        None, description="The indices. Optional if `standardization` makes some from real records."
    )
    default_cv: float | None = Field(
        None, gt=0, description="The CV of every value that has none. Without it, each needs one."
    )
    periods: dict[str, list[Range]] = Field(
        {}, description="By series, the periods in which to test for a trend, beside the whole."
    )

    def check(self, project: "Project") -> Iterator[Problem]:
        names = index_names(project)
        yield from unknown_names(project, "indices.periods", self.periods, names, "index")
        if self.table is None:
            if not names:
                remedy = 'Name a "table", or real "sets" under "standardization".'
                yield project.problem("indices", "there is no index.", remedy)
            return
        file, rows = self.table.file, project.read(self.table)
        has_index = rows["index"].notna()
        has_cv = rows.reindex(columns=["cv"])["cv"].notna()
        if not has_index.any():
            yield Problem(file, "every cell is empty.", "Fill in the indices.", column="index")
        for line in rows.index[has_cv & ~has_index]:
            remedy = 'Fill it in, or leave both "index" and "cv" empty.'
            yield Problem(file, "there is a CV but no index.", remedy, line, "index")
        if self.default_cv is None:
            for series, lacking in rows[has_index & ~has_cv].groupby("series", sort=False):
                years = ", ".join(map(str, lacking["year"]))
                remedy = 'Give the CVs, or state a "default_cv" under "indices" in assessment.yml.'
                message = f"{series} has no CV for {years}."
                if self.table.cv_file:
                    yield Problem(self.table.cv_file, message, remedy, column=str(series))
                else:
                    yield Problem(file, message, remedy, lacking.index[0], "cv")


def index_names(project: "Project") -> list[str]:
    """The series of the table, and those that are standardized from real records."""
    names = []
    if (settings := project.find(Settings)) and settings.table:
        names += list(project.read(settings.table).dropna(subset="index")["series"].unique())
    if surveys := project.find(standardization.Settings):
        names += [name for series in surveys.feeding.values() for name in series]
    return names
