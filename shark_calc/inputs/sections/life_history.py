"""The stock's growth, maturity, reproduction and natural mortality."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from shark_calc.inputs.life_parameters import LifeParameters, parameter_problems
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.settings import Kind, Section, Table
from shark_calc.inputs.specimen_settings import SpecimenTable

if TYPE_CHECKING:
    import pandas as pd

    from shark_calc.inputs.project import Project


class Lengths(Section):
    """Which measure of length each relation uses."""

    growth: Literal["fork", "total"] = Field(
        "fork", description="The measure of the growth curve and of every stated length."
    )
    weight: Literal["fork", "total"] | None = Field(
        None, description="The measure that the weight relation takes; by default the same."
    )
    relation_unit: Literal["cm", "mm"] = Field(
        "cm", description="The unit of length in the weight and the fork-length relations."
    )

    @property
    def needs_conversion(self) -> bool:
        return self.weight not in (None, self.growth)


FitUse = Literal["if_reliable", "always", "never"]


class UseFits(Section):
    """When a fit to specimens replaces the stated values. An impossible one never does."""

    growth: FitUse = Field("if_reliable", description="When a fitted growth curve is used.")
    maturity: FitUse = Field("if_reliable", description="When a fitted ogive is used.")


class Settings(Section):
    parameters: Annotated[Table | None, Kind("life_history")] = Field(
        None, description="Life-history parameters, one to a row."
    )
    by_age: Annotated[Table | None, Kind("life_history_by_age")] = Field(
        None, description="Vital rates at each age. They replace the matching parameters."
    )
    specimens: Annotated[SpecimenTable | None, Kind("specimens")] = Field(
        None, description="Individual records. Reliable fits replace stated growth and maturity."
    )
    use_fits: UseFits = Field(UseFits(), description="When fits to the specimens are used.")
    lengths: Lengths = Field(Lengths(), description="Which measure of length each relation uses.")

    @model_validator(mode="after")
    def _has_a_table(self) -> Self:
        if self.parameters is None and self.by_age is None:
            raise ValueError("it names no life history. Add a table as parameters or by_age.")
        return self

    def check(self, project: "Project") -> Iterator[Problem]:
        given, columns, problems = LifeParameters({}), set[str](), list[Problem]()
        if self.parameters:
            table = project.read(self.parameters)
            problems += parameter_problems(table, self.parameters.file)
            given = LifeParameters.from_table(table)
        if self.by_age:
            table = project.read(self.by_age)
            problems += _schedule_problems(table, self.by_age.file)
            columns |= set(table.columns)
        # Sizes and ages are judged by the stated values, which must first be valid themselves.
        yield from problems or self._size_and_age_problems(project, given)
        records = set(project.read(self.specimens).columns) if self.specimens else set()
        for what, remedy in self._missing(given, columns, records):
            yield project.problem("life_history", f"nothing gives {what}.", remedy)

    def _size_and_age_problems(self, project: "Project", given: LifeParameters) -> list[Problem]:
        from shark_calc.inputs import life_sizes, specimen_checks

        problems, warn = list[Problem](), project.reading_warnings.append
        maximum_age, largest = given.get("maximum_age"), 0.0
        if self.by_age:
            table = project.read(self.by_age)
            problems += life_sizes.tabulated_weight_problems(table, self.by_age.file)
            maximum_age = maximum_age or table["age"].max()
        if self.specimens:
            records, file = project.read(self.specimens), self.specimens.file
            measure, largest = self.lengths.growth, records["length"].max()
            problems += specimen_checks.length_problems(records, file, given, measure, warn)
            if maximum_age:
                problems += specimen_checks.age_problems(records, file, maximum_age, warn)
        if self.parameters and not problems:
            table, file = project.read(self.parameters), self.parameters.file
            problems += life_sizes.pup_problems(table, file)
            problems += life_sizes.weight_problems(table, file, self.lengths, largest)
            life_sizes.warn_of_large_sizes(table, file, warn)
        return problems

    def cycle_problems(self, project: "Project", key: str) -> Iterator[Problem]:
        """For a run that changes the cycle: yearly fecundity holds one, which must be known."""
        if not self.by_age or "fecundity" not in project.read(self.by_age):
            return
        table = project.read(self.parameters) if self.parameters else None
        if "reproductive_cycle" not in LifeParameters.from_table(table):
            yield project.problem(
                key,
                "a run changes the reproductive cycle, but the one behind the yearly fecundity of "
                "the table by age is unknown.",
                "Add reproductive_cycle to the life history's parameters.",
            )

    def _missing(
        self, given: LifeParameters, columns: set[str], records: set[str]
    ) -> Iterator[tuple[str, str]]:
        if "maximum_age" not in given and not columns:
            yield "the maximum age", "Add maximum_age to the parameters."
        by_length = "length_50_mature" in given or "mature" in records
        by_age = "age_50_mature" in given or "proportion_mature" in columns
        if not (by_age or (by_length and ("linf" in given or "age" in records))):
            yield (
                "maturity at age",
                "Add age_50_mature and age_95_mature to the parameters; or length_50_mature with "
                "linf, k and t0; or a proportion_mature column to the table by age.",
            )
        if "fecundity" not in columns and not (
            "litter_size" in given and "reproductive_cycle" in given
        ):
            yield (
                "the yearly number of pups",
                "Add litter_size and reproductive_cycle to the parameters, or a fecundity column "
                "to the table by age.",
            )
        if self.lengths.needs_conversion and "fork_slope" not in given:
            yield "fork length from total length", "Add fork_slope and fork_intercept."


def _schedule_problems(table: "pd.DataFrame", file: str) -> Iterator[Problem]:
    if table["age"].min() != 0 or len(table) < 3:
        remedy = "Give every age from 0, the first year of life, to the maximum."
        yield Problem(file, "the ages do not run from 0 to at least 2.", remedy, column="age")
    if "fecundity" in table and "proportion_mature" in table:
        for line in table.index[(table["fecundity"] > 0) & (table["proportion_mature"] == 0)]:
            remedy = "Fecundity averages over all females: multiply it by the proportion mature."
            yield Problem(
                file, "females give birth, yet none is mature.", remedy, line, "fecundity"
            )
    if "proportion_mature" in table and table["proportion_mature"].max() < 0.5:
        remedy = "Give the share that is mature; resting years belong in fecundity."
        yield Problem(file, "at no age are half mature.", remedy, column="proportion_mature")
    if "fecundity" in table and not table["fecundity"].any():
        remedy = "Give the yearly pups per female."
        yield Problem(file, "no female gives birth.", remedy, column="fecundity")
