"""The keys of `assessment.yml` that belong to no analysis."""

from typing import Literal

from pydantic import Field

from shark_calc.inputs.settings import Section


class StockIdentity(Section):
    name: str = Field(min_length=1, description="The stock's name, as it reads in a sentence.")
    scientific_name: str = Field("", description="The species' scientific name.")
    unit: str = Field("t", min_length=1, description="The unit of catch and biomass.")


class Header(Section):
    format: Literal[1] = Field(description="The version of this file's format.")
    stock: StockIdentity
    seed: int = Field(1, ge=0, description="Seeds every simulation.")
