"""Priors as they are written in `assessment.yml`, such as `{distribution: lognormal, ...}`.

Each one's `build()` gives the distribution in `inference.priors`, which is imported only then.
"""

import math
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from shark_calc.inputs.settings import Section

if TYPE_CHECKING:
    from shark_calc.inference import priors


class _Bounded(Section):
    lower: float | None = Field(None, description="Values below this are excluded.")
    upper: float | None = Field(None, description="Values above this are excluded.")

    @model_validator(mode="after")
    def _bounds_are_in_order(self) -> Self:
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise ValueError(
                f'"lower" ({self.lower:g}) is not below "upper" ({self.upper:g}). Swap them.'
            )
        return self

    def _bounds(self, least: float = 0.0) -> dict[str, float]:
        return {
            "lower": least if self.lower is None else max(self.lower, least),
            "upper": math.inf if self.upper is None else self.upper,
        }

    def _require_one(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            names = ", ".join(f'"{key}"' for key in keys)
            raise ValueError(f"this prior is not fully or uniquely set. Give just one of {names}.")


class UniformPrior(_Bounded):
    distribution: Literal["uniform"] = Field(description="Constant density between the bounds.")
    lower: float = Field(description="The least value.")
    upper: float = Field(description="The greatest value.")

    def build(self) -> "priors.Uniform":
        from shark_calc.inference.priors import Uniform

        return Uniform(lower=self.lower, upper=self.upper)


class LogUniformPrior(_Bounded):
    distribution: Literal["log_uniform"] = Field(description="Uniform on the logarithm.")
    lower: float = Field(gt=0, description="The least value.")
    upper: float = Field(gt=0, description="The greatest value.")

    def build(self) -> "priors.LogUniform":
        from shark_calc.inference.priors import LogUniform

        return LogUniform(lower=self.lower, upper=self.upper)


class NormalPrior(_Bounded):
    distribution: Literal["normal"] = Field(description="Normal, cut off at any bounds.")
    mean: float = Field(description="The mean, before any bounds apply.")
    sd: float | None = Field(None, gt=0, description="The standard deviation.")
    cv: float | None = Field(None, gt=0, description="The standard deviation over the mean.")

    @model_validator(mode="after")
    def _has_one_spread(self) -> Self:
        self._require_one("sd", "cv")
        if self.cv and not self.mean:
            raise ValueError('a mean of 0 has no CV. Give "sd" instead.')
        return self

    def build(self) -> "priors.Normal":
        from shark_calc.inference.priors import Normal

        sd = self.sd or abs(self.mean) * (self.cv or 0.0)
        return Normal(mean=self.mean, sd=sd, **self._bounds(-math.inf))


class LognormalPrior(_Bounded):
    distribution: Literal["lognormal"] = Field(description="Lognormal, cut off at any bounds.")
    mean: float | None = Field(None, gt=0, description="The mean, before any bounds apply.")
    median: float | None = Field(None, gt=0, description="The median, before any bounds apply.")
    cv: float | None = Field(None, gt=0, description="The standard deviation over the mean.")
    sd: float | None = Field(None, gt=0, description="The standard deviation; needs `mean`.")
    log_sd: float | None = Field(None, gt=0, description="The standard deviation of the logarithm.")

    @model_validator(mode="after")
    def _has_one_centre_and_spread(self) -> Self:
        self._require_one("mean", "median")
        self._require_one("cv", "sd", "log_sd")
        if self.sd and not self.mean:
            raise ValueError('"sd" goes with "mean". With "median", give "cv" or "log_sd".')
        return self

    def build(self) -> "priors.Lognormal":
        from shark_calc.inference.priors import Lognormal, log_sd_from_cv

        centre = self.mean or self.median or 0.0
        log_sd = self.log_sd or log_sd_from_cv(self.cv or (self.sd or 0.0) / centre)
        make = Lognormal.from_mean if self.mean else Lognormal.from_median
        return make(centre, log_sd, **self._bounds())


class InverseGammaPrior(_Bounded):
    distribution: Literal["inverse_gamma"] = Field(description="The reciprocal is gamma.")
    shape: float = Field(gt=0, description="The shape of the reciprocal's gamma distribution.")
    scale: float = Field(gt=0, description="The rate of the reciprocal's gamma distribution.")

    def build(self) -> "priors.InverseGamma":
        from shark_calc.inference.priors import InverseGamma

        return InverseGamma(shape=self.shape, scale=self.scale, **self._bounds())


PriorSettings = Annotated[
    UniformPrior | LogUniformPrior | NormalPrior | LognormalPrior | InverseGammaPrior,
    Field(discriminator="distribution"),
]
