"""The settings that say how a file of specimens is written."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from shark_calc.inputs.settings import Section, Table


def _as_list(written: Any) -> list[Any]:
    """One code needs no brackets."""
    return written if isinstance(written, list) else [written]


CodeList = Annotated[list[str], BeforeValidator(_as_list)]


class Codes(Section):
    """What the file's own codes for sex and maturity mean."""

    female: CodeList = Field([], description="The codes of females.")
    male: CodeList = Field([], description="The codes of males.")
    mature: CodeList = Field([], description="The stages that are mature.")
    immature: CodeList = Field([], description="The stages that are immature.")

    @model_validator(mode="after")
    def _each_has_one_meaning(self) -> Self:
        for one, other in (("female", "male"), ("mature", "immature")):
            first, second = ({c.casefold() for c in getattr(self, name)} for name in (one, other))
            if both := first & second:
                raise ValueError(f'"{min(both)}" is both {one} and {other}. Remove it from one.')
        return self


class SpecimenTable(Table):
    """A table of specimens for the life history."""

    length_unit: Literal["mm", "cm", "m", "in"] | None = Field(
        None, description="The unit of the lengths; by default that in the header, or else cm."
    )
    sex: Literal["female", "male", "unknown"] | None = Field(
        None, description="The sex of every animal, for a file with no column of sex."
    )
    codes: Codes = Field(Codes(), description="What the codes for sex and maturity mean.")
    no_value: dict[Literal["sex", "length", "age", "mature"], CodeList] = Field(
        {}, description="For a column of the schema, the codes that stand for no value."
    )
    where: dict[str, Annotated[CodeList, Field(min_length=1)]] = Field(
        {}, description="Read only the rows that have one of these values under this header."
    )
    ignore: CodeList = Field([], description="Headers that are neither read nor warned of.")
