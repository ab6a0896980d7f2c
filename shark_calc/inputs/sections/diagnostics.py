"""The `diagnostics` section: the checks that review panels ask of a model."""

from pydantic import Field

from shark_calc.inputs.model_runs import Review


class Settings(Review):
    peels: int = Field(5, ge=0, le=20, description="Years of indices to remove, one at a time.")
    restarts: int = Field(3, ge=0, le=200, description="Refits from other starting values.")
