"""Indirect estimates of natural mortality, for the stock and for others beside it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, field_validator

from shark_calc.inputs.life_parameters import LifeParameters, parameter_problems
from shark_calc.inputs.priors import PriorSettings
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.sections import life_history
from shark_calc.inputs.settings import BASE, Kind, Name, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

PRIORS = "priors"
Estimator = Literal[
    "peterson_wroblewski_wet",
    "peterson_wroblewski_dry",
    "hoenig",
    "pauly",
    "chen_watanabe",
    "jensen_maturity",
    "jensen_growth",
    "rikhter_efanov",
    "lorenzen_weight",
    "lorenzen_length",
]


class Conventions(Section):
    """How the estimators are applied to one stock."""

    age_at_maturity: float | None = Field(
        None, gt=0, description="The age that the estimators take; by default that at 50% maturity."
    )
    oldest_age: float | None = Field(
        None, gt=1, le=500, description="The last age estimated; by default the maximum age."
    )
    pauly_total_length: bool = Field(
        True,
        description="Give Pauly's estimator total length, as it was built on, where the "
        "parameters allow the conversion.",
    )
    plateau_in_average: bool = Field(
        True, description="If false, the average takes Chen and Watanabe's early curve at all ages."
    )
    curve_last_age: int | None = Field(
        None, gt=1, le=500, description="The last age that the curve is fitted to."
    )


class OtherStock(Section):
    label: str = Field(description="The stock's name in tables and figures.")
    parameters: Annotated[Table, Kind("life_history")] = Field(description="Its parameters.")
    lengths: life_history.Lengths = Field(
        life_history.Lengths(), description="Which measure of length each relation uses."
    )
    conventions: Conventions = Field(Conventions(), description="How the estimators are applied.")


class ReferencePrior(Section):
    """Priors from an earlier assessment, to show beside the estimates."""

    label: str = Field(description="The stock's name in tables and figures.")
    mortality: PriorSettings = Field(description="Of natural mortality from age 1.")
    pup_survival: PriorSettings = Field(description="Of survival at age 0.")


class Settings(Section):
    conventions: Conventions = Field(Conventions(), description="How the estimators are applied.")
    other_stocks: dict[Name, OtherStock] = Field({}, description="Stocks to compare with.")
    priors: dict[Name, ReferencePrior] = Field({}, description="Earlier priors to compare with.")

    @field_validator("other_stocks")
    @classmethod
    def _free_names(cls, stocks: dict[str, OtherStock]) -> dict[str, OtherStock]:
        if taken := {BASE, PRIORS} & set(stocks):
            raise ValueError(f'a stock is named "{min(taken)}". Give it another name.')
        return stocks

    def check(self, project: "Project") -> Iterator[Problem]:
        project.section(life_history.Settings)
        for stock in self.other_stocks.values():
            table, file = project.read(stock.parameters), stock.parameters.file
            yield from parameter_problems(table, file)
            needed = ["age_50_mature", "maximum_age"]
            if stock.lengths.needs_conversion:
                needed.append("fork_slope")
            for name in needed:
                if name not in LifeParameters.from_table(table):
                    yield Problem(file, f"there is no row for {name}.", "Add it.")
