"""The production model without process error: the BSP and its spreadsheet variant."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Prior
from shark_calc.inference.sir import (
    ImportanceFunction,
    NoSupportError,
    Parameters,
    WeightedDraws,
    require_support,
    sample_posterior,
)
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexLikelihood
from shark_calc.models.production.indicators import Trajectories

_EXTINCT = 1e-12


@dataclass(frozen=True)
class ObservationErrorModel:
    """A stock whose history follows exactly from r, K, ``initial_depletion`` and the catch.

    ``catch`` has one value for each year from ``first_year``. Where it is NaN, the catch is the
    parameter C0. A parameter with a number in place of a prior is fixed. A draw in which the
    stock dies out, even in the last year, has zero likelihood.
    """

    first_year: int
    catch: FloatArray
    priors: Mapping[str, Prior | float]
    indices: IndexLikelihood
    curve: ProductionCurve = field(default_factory=ProductionCurve)
    mid_year_indices: bool = False
    report_end_of_year: bool = False

    def __post_init__(self) -> None:
        if not self.free_priors:
            raise AnalysisError("Every parameter is fixed. Give at least one of them a prior.")

    @property
    def free_priors(self) -> dict[str, Prior]:
        """The priors of the parameters that are estimated."""
        return {name: prior for name, prior in self.priors.items() if isinstance(prior, Prior)}

    def complete(self, free: Parameters) -> dict[str, FloatArray]:
        """Draws of every parameter, the fixed ones included."""
        size = len(next(iter(free.values())))
        return {
            name: free[name] if isinstance(prior, Prior) else np.full(size, float(prior))
            for name, prior in self.priors.items()
        }

    def depletion(self, free: Parameters) -> FloatArray:
        """B/K by [year, draw] at the start of each year, and of the year after the last."""
        values = self.complete(free)
        r, per_k = values["r"], 1 / values["K"]
        path = np.empty((len(self.catch) + 1, len(r)))
        path[0] = values["initial_depletion"]
        for year, catch in enumerate(self.catch):
            taken = (values["C0"] if np.isnan(catch) else catch) * per_k
            np.maximum(self.curve.step(path[year], r, taken), _EXTINCT, out=path[year + 1])
        return path

    def indexed(self, depletion: FloatArray) -> FloatArray:
        """The depletion that each year's indices measure."""
        return (depletion[:-1] + depletion[1:]) / 2 if self.mid_year_indices else depletion[:-1]

    def log_likelihood(self, free: Parameters) -> FloatArray:
        """The log likelihood of each draw. K cancels against q, so depletion is enough."""
        path = self.depletion(free)
        alive = path.min(axis=0) > _EXTINCT
        result = np.full(alive.shape, -np.inf)
        survivors = path.compress(alive, axis=1)
        result[alive] = self.indices.log_likelihood(np.log(self.indexed(survivors)))
        return result

    def trajectories(self, free: Parameters) -> tuple[Trajectories, FloatArray]:
        """The history as it is reported, and the depletion that projections start from."""
        values, path = self.complete(free), self.depletion(free)
        early = values.get("C0", np.zeros_like(values["K"]))
        history = Trajectories(
            self.curve,
            self.first_year + np.arange(len(self.catch)),
            values["r"],
            values["K"],
            (path[1:] if self.report_end_of_year else path[:-1]).T,
            np.where(np.isnan(self.catch)[:, None], early, self.catch[:, None]).T,
        )
        return history, path[-1]

    def sample(
        self,
        rng: np.random.Generator,
        importance_function: ImportanceFunction = "adaptive",
        relative_error: float = 0.01,
        max_draws: int = 2_000_000,
    ) -> WeightedDraws:
        """The posterior, by ``inference.sir.sample_posterior``."""
        with self._explaining_extinction():
            return sample_posterior(
                self.free_priors,
                self.log_likelihood,
                rng,
                importance_function,
                relative_error,
                max_draws,
            )

    def require_survivors(self, rng: np.random.Generator) -> None:
        """Refuse priors under which the stock does not survive the catch."""
        with self._explaining_extinction():
            require_support(self.free_priors, self.log_likelihood, rng)

    @contextmanager
    def _explaining_extinction(self) -> Iterator[None]:
        try:
            yield
        except NoSupportError as error:
            k = self.priors["K"]
            largest = float(k.quantile(0.9999)) if isinstance(k, Prior) else k
            raise AnalysisError(
                f"The stock does not survive the catch: {error}. The catches total "
                f"{np.nansum(self.catch):,.6g}, and the prior for K reaches {largest:,.6g}. Check "
                "that both are in the same unit, then allow a larger K or r."
            ) from None
