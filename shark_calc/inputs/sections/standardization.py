"""The `standardization` section: indices of abundance from the records of single sets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.ranges import Label
from shark_calc.inputs.selection_rule import SelectionRule
from shark_calc.inputs.settings import Kind, Name, Section, Table

if TYPE_CHECKING:
    from shark_calc.fisheries.standardization.delta import Method
    from shark_calc.inputs.project import Project
    from shark_calc.inputs.set_columns import SetColumns


class SimulatedGroup(Section):
    label: str = Field(description="The group's name in length frequencies.")
    abundance: list[PositiveFloat] = Field(description="By year, the true catch per unit effort.")
    positive_share: float = Field(gt=0, lt=1, description="The typical share of positive sets.")
    length_mean: float = Field(gt=0, description="The mean length in centimetres.")
    length_cv: float = Field(gt=0, le=1, description="The CV of the lognormal lengths.")


class Simulation(Section):
    first_year: int = Field(ge=1800, le=2200, description="The survey's first year.")
    sets: list[PositiveInt] = Field(min_length=2, description="By year, the number of sets.")
    effects: dict[str, Annotated[dict[str, float], Field(min_length=1)]] = Field(
        {}, description="By factor and level, the effect on the logit of a positive set."
    )
    interaction_sd: float = Field(
        0.0, ge=0, le=3, description="The SD of a random effect of year by the first factor."
    )
    groups: dict[str, SimulatedGroup] = Field(
        min_length=1, description="The columns of catch. The column `total` is their sum."
    )

    @model_validator(mode="after")
    def _one_value_a_year(self) -> Self:
        for name, group in self.groups.items():
            if len(group.abundance) != len(self.sets):
                raise ValueError(
                    f'"{name}" has {len(group.abundance)} abundances for {len(self.sets)} years '
                    "of sets. Give one for each year."
                )
        return self


class Survey(Section):
    sets: Annotated[Table | None, Kind("set_records")] = Field(
        None, description="The set records. They replace any simulation."
    )
    lengths: Annotated[Table | None, Kind("set_lengths")] = Field(
        None, description="The fish measured in those sets, for length frequencies."
    )
    simulate: Simulation | None = Field(
        None, description="A seeded survey that shows the method. It never feeds a model."
    )
    catch: dict[Label, str] = Field(
        min_length=1,
        description="The column of catch or, for several indices, each one's name and column.",
    )
    effort: list[str] = Field(
        ["effort"], min_length=1, description="The column of effort, or several to multiply."
    )
    factors: list[str] = Field([], description="The categorical columns to try, beside year.")
    covariates: list[str] = Field([], description="The continuous columns to try.")
    random_factors: list[str] = Field(
        [], description="Columns that group sets, such as the trip. Always kept, as random effects."
    )
    as_written: list[str] = Field(
        [], description="Factors, or year, in which a value that looks mistyped is only warned of."
    )
    interactions: list[tuple[str, str]] = Field(
        [], description="Pairs to keep whatever the selection. Those with year are random."
    )
    positive: Literal["lognormal", "poisson"] = Field(
        "lognormal", description="The distribution of positive catches."
    )
    select: bool = Field(True, description="If false, every factor and covariate is kept.")
    rule: SelectionRule = Field(SelectionRule(), description="When a term enters the model.")
    bias_correction: bool = Field(True, description="Whether the lognormal mean is Lo's.")
    scale_dispersion: bool = Field(
        True, description="Whether Poisson tests and errors allow for the Pearson dispersion."
    )
    limit_multiplier: float = Field(
        1.96, gt=0, description="How many log-scale SDs the limits lie from the index."
    )
    most_parameters: PositiveInt = Field(
        5000, description="The largest model to attempt. Memory grows with the square of this."
    )
    feeds_models: bool = Field(
        True, description="Whether indices from real records join those of `indices`."
    )

    @field_validator(
        "effort", "factors", "covariates", "random_factors", "as_written", mode="before"
    )
    @classmethod
    def _one_or_several(cls, written: Any) -> Any:
        return [written] if isinstance(written, str | int | float) else written

    @field_validator("factors")
    @classmethod
    def _year_is_always_in(cls, factors: list[str]) -> list[str]:
        return [name for name in factors if name.casefold() != "year"]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        variables = ["year", *self.factors, *self.covariates]
        checked = ["year", *self.factors, *self.random_factors]
        if stray := [name for name in self.as_written if name not in [*checked, *self.covariates]]:
            remedy = suggest(stray[0], checked)
            raise ValueError(f'"{stray[0]}" is in as_written but is not a factor. {remedy}')
        if both := [name for name in self.random_factors if name in variables]:
            raise ValueError(f'"{both[0]}" is both fixed and random. Name it once.')
        for pair in self.interactions:
            if random := [name for name in pair if name in self.random_factors]:
                raise ValueError(
                    f'"{random[0]}" is random, so it cannot interact. Remove the pair.'
                )
            if stray := [name for name in pair if name not in variables]:
                remedy = suggest(stray[0], variables)
                raise ValueError(f'"{stray[0]}" interacts but is not a factor. {remedy}')
            if pair[0] == pair[1]:
                raise ValueError(f'"{pair[0]}" interacts with itself. Name two variables.')
        if self.sets is None:
            if self.simulate is None or self.lengths:
                raise ValueError('there are no set records. Name their file as "sets".')
            simulated = [
                (self.catch.values(), [*self.simulate.groups, "total"]),
                ([*self.factors, *self.random_factors], list(self.simulate.effects)),
                ([*self.effort, *self.covariates], ["effort"]),
            ]
            for names, known in simulated:
                if stray := [name for name in names if name not in known]:
                    raise ValueError(f'"{stray[0]}" is not simulated. {suggest(stray[0], known)}')
        return self

    @property
    def columns(self) -> "SetColumns":
        from shark_calc.inputs.set_columns import SetColumns

        catches = list(dict.fromkeys(self.catch.values()))
        return SetColumns(
            catches,
            self.effort,
            self.factors,
            self.covariates,
            self.random_factors,
            self.as_written,
        )

    @property
    def method(self) -> "Method":
        from shark_calc.fisheries.standardization.delta import Method
        from shark_calc.fisheries.standardization.selection import Rule

        return Method(
            positive=self.positive,
            rule=Rule(**self.rule.model_dump()) if self.select else None,
            interactions=self.interactions,
            bias_correction=self.bias_correction,
            scale_dispersion=self.scale_dispersion,
            limit_multiplier=self.limit_multiplier,
            random_factors=self.random_factors,
            most_parameters=self.most_parameters,
        )


class Settings(Section):
    surveys: dict[Name, Survey] = Field(min_length=1, description="Each file of sets, by name.")

    @field_validator("surveys", mode="before")
    @classmethod
    def _name_lone_series(cls, written: Any) -> Any:
        if not isinstance(written, dict):
            return written
        return {
            name: {**survey, "catch": {name: survey["catch"]}}
            if isinstance(survey, dict) and isinstance(survey.get("catch"), str | int | float)
            else survey
            for name, survey in written.items()
        }

    @model_validator(mode="after")
    def _distinct_series(self) -> Self:
        names = [name for survey in self.surveys.values() for name in survey.catch]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'two surveys have a series "{repeated[0]}". Rename one.')
        return self

    @property
    def feeding(self) -> dict[str, list[str]]:
        """By survey, the series that the models are fitted to."""
        return {n: list(s.catch) for n, s in self.surveys.items() if s.sets and s.feeds_models}

    def check(self, project: "Project") -> Iterator[Problem]:
        for survey in self.surveys.values():
            try:
                _check_sets(survey, project)
            except InputError as error:
                yield from error.problems
            yield from _check_lengths(survey, project)


def _check_sets(survey: Survey, project: "Project") -> None:
    if survey.sets:
        from shark_calc.inputs.set_checks import check_sets

        columns, file = survey.columns, survey.sets.file
        sets = columns.select(project.read(survey.sets), file)
        check_sets(sets, columns, survey.method, file, project.reading_warnings.append)


def _check_lengths(survey: Survey, project: "Project") -> Iterator[Problem]:
    if survey.lengths and survey.sets:
        from shark_calc.inputs.set_checks import stray_years

        fish, file = project.read(survey.lengths), survey.lengths.file
        yield from stray_years(fish, survey.columns, file, project.reading_warnings.append)
        unfished = fish["year"][~fish["year"].isin(project.read(survey.sets)["year"])]
        if len(unfished):
            project.reading_warnings.append(
                f'{file}, line {unfished.index[0]}, column "year": {survey.sets.file} has no set '
                f"in {', '.join(map(str, unfished.unique()))}. Check the year."
            )
