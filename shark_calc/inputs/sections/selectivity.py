"""The `selectivity` section: curves of selectivity at age, stated or fitted, and their uses."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Label, Range, unknown_names
from shark_calc.inputs.sections import indices, size
from shark_calc.inputs.settings import Kind, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Curve(Section):
    a50: float | None = Field(None, ge=-100, le=100, description="The age of half selection.")
    b: float | None = Field(None, gt=0, description="The scale of the rising limb, in years.")
    c50: float | None = Field(None, gt=0, description="For a dome, the age of half decline.")
    d: float | None = Field(None, gt=0, description="The scale of the falling limb, in years.")
    ages: Annotated[Table | None, Kind("age_frequency")] = Field(
        None, description="In place of the parameters: an age frequency to fit the curve to."
    )
    sample: str | None = Field(
        None, description="In place of the parameters: a sample of the `size` section to fit to."
    )
    fully_selected: Range | None = Field(
        None,
        description="The ages of the catch curve. By default, those past the commonest age; "
        "a regression includes that age.",
    )
    catch_curve: Literal["chapman_robson", "regression", "weighted_regression"] = Field(
        "chapman_robson", description="How total mortality is estimated from those ages."
    )
    indices: list[str] = Field([], description="The indices that have this selectivity.")
    fleets: list[str] = Field([], description="The fleets of catch or effort that have it.")

    @model_validator(mode="after")
    def _stated_or_fitted(self) -> Self:
        if sum(source is not None for source in (self.a50, self.ages, self.sample)) != 1:
            raise ValueError('a curve needs one source. Give "a50" and "b", "ages" or "sample".')
        if (self.a50 is None) != (self.b is None) or (self.c50 is None) != (self.d is None):
            raise ValueError('a limb needs two parameters. Give "a50" with "b", "c50" with "d".')
        if self.a50 is None and self.c50 is not None:
            raise ValueError('a fitted curve finds its own falling limb. Remove "c50" and "d".')
        return self


class Settings(Section):
    curves: dict[Label, Curve] = Field(min_length=1, description="The curves, by name.")

    def check(self, project: "Project") -> Iterator[Problem]:
        for name, curve in self.curves.items():
            yield from _sample_problems(project, f"selectivity.curves.{name}.sample", curve.sample)
            yield from _index_problems(project, f"selectivity.curves.{name}.indices", curve.indices)
        for kind in ("indices", "fleets"):
            owners: dict[str, str] = {}
            for name, curve in self.curves.items():
                for user in getattr(curve, kind):
                    if owners.setdefault(user, name) != name:
                        message = f'"{user}" also has the curve "{owners[user]}".'
                        key = f"selectivity.curves.{name}.{kind}"
                        yield project.problem(key, message, "List it under one curve.")


def _sample_problems(project: "Project", key: str, name: str | None) -> Iterator[Problem]:
    if name is None:
        return
    if (settings := project.find(size.Settings)) is None:
        yield project.problem(key, "there are no samples.", 'Name the records under "size".')
    elif name not in settings.samples:
        yield from unknown_names(project, key, [name], settings.samples, "sample")
    elif "age" not in settings.samples[name].recorded(project):
        remedy = 'Give its records an "age" column, or name "aged_fish" for it.'
        yield project.problem(key, f'the sample "{name}" has no ages.', remedy)


def _index_problems(project: "Project", key: str, names: list[str]) -> Iterator[Problem]:
    """A misspelt index would lose its curve. One that the table's `only` leaves out may keep it."""
    settings, known = project.find(indices.Settings), indices.index_names(project)
    if known and not (settings and settings.table and settings.table.only):
        yield from unknown_names(project, key, names, known, "index")
