"""Mixtures of multivariate t distributions, the importance functions of the SIR sampler."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from shark_calc.arrays import FloatArray

DEGREES_OF_FREEDOM = 5
"""Tails heavier than the posterior's keep the importance weights bounded."""


@dataclass(frozen=True)
class StudentMixture:
    """Components with ``shares`` [c], ``centres`` [c, d] and scale matrices ``scales`` [c, d, d].

    Points are stored by [dimension, draw].
    """

    shares: FloatArray
    centres: FloatArray
    scales: FloatArray

    @classmethod
    def fit(cls, points: FloatArray, components: int, iterations: int = 12) -> Self:
        """Fit equally weighted points, in random order, by expectation-maximization."""
        dimensions = len(points)
        overall = np.atleast_2d(np.cov(points)) + 1e-18 * np.eye(dimensions)
        mixture = cls(
            np.full(components, 1 / components),
            points[:, :components].T,
            np.repeat(overall[None], components, axis=0),
        )
        middle = points.mean(axis=1)
        offsets = points - middle[:, None]
        products = (offsets[:, None] * offsets).reshape(dimensions**2, -1)
        for _ in range(iterations):
            densities = mixture._component_densities(points)
            membership = densities / densities.sum(axis=0)
            counts = membership.sum(axis=1) + 1e-9
            shifts = membership @ offsets.T / counts[:, None]
            scatter = (membership @ products.T).reshape(components, dimensions, dimensions)
            scatter -= counts[:, None, None] * shifts[:, :, None] * shifts[:, None]
            # A trace of the overall spread stops a component from collapsing on repeated points.
            scales = (scatter + 0.05 * overall) / (counts[:, None, None] + 0.05)
            mixture = cls(counts / counts.sum(), middle + shifts, scales)
        return mixture

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        """Draws by [dimension, draw], grouped by component."""
        blocks = []
        for count, centre, root in zip(
            rng.multinomial(size, self.shares),
            self.centres,
            np.linalg.cholesky(self.scales),
            strict=True,
        ):
            stretch = np.sqrt(DEGREES_OF_FREEDOM / rng.chisquare(DEGREES_OF_FREEDOM, count))
            normal = rng.standard_normal((len(centre), count))
            blocks.append(centre[:, None] + root @ normal * stretch)
        return np.concatenate(blocks, axis=1)

    def log_density(self, points: FloatArray) -> FloatArray:
        """The mixture's log density at each point."""
        return np.log(self._component_densities(points).sum(axis=0))

    def _component_densities(self, points: FloatArray) -> FloatArray:
        df, dimensions = DEGREES_OF_FREEDOM, len(points)
        constant = math.gamma((df + dimensions) / 2) / math.gamma(df / 2)
        constant /= (df * math.pi) ** (dimensions / 2)
        whiten = np.linalg.inv(np.linalg.cholesky(self.scales))
        heights = constant * self.shares * np.linalg.det(whiten)
        # A component at a time, so that the work stays in the processor's cache.
        densities = np.empty((len(heights), points.shape[1]))
        for density, matrix, centre in zip(densities, whiten, self.centres, strict=True):
            scores = matrix @ (points - centre[:, None])
            kernel = df / (df + np.einsum("dn,dn->n", scores, scores))
            # kernel ** ((df + dimensions) / 2), several times faster than a general power.
            density[:] = np.sqrt(kernel) if (df + dimensions) % 2 else 1
            for _ in range((df + dimensions) // 2):
                density *= kernel
        densities *= heights[:, None]
        densities += 1e-300
        return densities
