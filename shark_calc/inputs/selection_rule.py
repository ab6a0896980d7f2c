"""The settings of forward selection, whether it is run on records or replayed on print."""

from pydantic import Field

from shark_calc.inputs.settings import Section


class SelectionRule(Section):
    significance: float = Field(0.05, gt=0, le=1, description="The largest P value that enters.")
    least_reduction: float = Field(
        0.01, ge=0, lt=1, description="The least share by which a term must cut deviance/df."
    )
    interactions: bool = Field(True, description="Whether first-order interactions are tried.")
    exact_lognormal_test: bool = Field(
        True, description="If false, lognormal P values come from χ², as in SAS GENMOD, not from F."
    )
