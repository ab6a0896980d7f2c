"""The `deviance_tables` section: rechecking a standardization from what a paper prints of it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Range
from shark_calc.inputs.selection_rule import SelectionRule
from shark_calc.inputs.settings import Kind, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Settings(Section):
    deviances: Annotated[Table, Kind("printed_deviances")] = Field(
        description="Each model's deviance and degrees of freedom."
    )
    yearly: Annotated[Table, Kind("printed_yearly_sets")] = Field(
        description="Each year's counts, indices and CVs."
    )
    final_models: Annotated[Table | None, Kind("printed_final_models")] = Field(
        None, description="The final models, for their AIC and BIC."
    )
    type_three: Annotated[Table | None, Kind("printed_type_three")] = Field(
        None, description="The Type III statistics, for their P values."
    )
    rule: SelectionRule = Field(SelectionRule(), description="The rule to replay.")
    ratio_decimals: int | None = Field(
        None, ge=1, description="Round deviance/df to these decimals before taking percentages."
    )
    limit_multiplier: float = Field(
        1.96, gt=0, description="How many log-scale SDs the limits lie from the index."
    )
    changes: list[Range] = Field(
        [], description="Pairs of years between which to report each index's change."
    )

    def check(self, project: "Project") -> Iterator[Problem]:
        """Every model that another row builds on, or refers to, must have its own row."""
        rows = project.read(self.deviances).fillna({"parent": "", "term": ""})
        known = {
            (row.series, row.part, terms_of(row.parent, row.term)) for row in rows.itertuples()
        }
        known_terms = {(row.series, row.part, row.term) for row in rows.itertuples()}
        wanted = [(self.deviances.file, "parent", rows), (self.deviances.file, "", rows)]
        if self.final_models:
            wanted.append((self.final_models.file, "terms", project.read(self.final_models)))
        remedy = f"Add its row to {self.deviances.file}, or correct the spelling."
        for file, column, table in wanted:
            for line, row in table.to_dict("index").items():
                if (row["series"], row["part"], terms_of(row.get(column, ""))) not in known:
                    message = f'the model "{row.get(column) or "null"}" has no deviance.'
                    yield Problem(file, message, remedy, line, column or "term")
        if self.type_three:
            for row in project.read(self.type_three).itertuples():
                if (row.series, row.part, row.term) not in known_terms:
                    message = f'no model adds "{row.term}".'
                    yield Problem(self.type_three.file, message, remedy, row.Index, "term")


def terms_of(*models: str) -> frozenset[frozenset[str]]:
    """The terms of models written like "area + year + area*year", in no order."""
    terms = (term for model in models for term in model.split("+") if term.strip())
    return frozenset(frozenset(name.strip() for name in term.split("*")) for term in terms)
