"""Surplus production dynamics and reference points, for NumPy or JAX arrays.

Biomass is carried as depletion, P = B/K. One family covers every model (Pella and Tomlinson
1969): shape 2 is Schaefer's logistic curve, and shape 1 is Fox's.
"""

import math
from dataclasses import dataclass

from shark_calc.errors import AnalysisError
from shark_calc.inference.namespace import Numeric, namespace

_FOX_TOLERANCE = 1e-8


@dataclass(frozen=True)
class ProductionCurve:
    """Production as a share of K: r P (1 - P^(m-1)) / min(m - 1, 1), for shape m.

    For m >= 2 this is the theta-logistic r P (1 - P^(m-1)), in which r is the growth rate of a
    depleted stock: the quantity that a life table estimates. Below 2 it is the form
    r P (1 - P^(m-1)) / (m - 1), whose limit at m = 1 is Fox's -r P ln P. The two meet at the
    Schaefer curve.

    Above K, a curve with m > 2 continues as the logistic of the same slope, r (m - 1) P (1 - P).
    The power would let a stock that chance has carried well above K collapse in a single year.

    Examples
    --------
    >>> ProductionCurve().msy(r=0.2, k=1000.0)
    50.0
    """

    shape: float = 2.0

    @classmethod
    def peaking_at(cls, bmsy_over_k: float) -> "ProductionCurve":
        """The curve whose production is greatest at this share of K."""
        if not 0.05 <= bmsy_over_k <= 0.95:
            raise AnalysisError(
                f"Production cannot peak at {bmsy_over_k:.3g} of K. "
                "Give a Bmsy/K between 0.05 and 0.95 (0.5 is the Schaefer curve)."
            )
        if bmsy_over_k == 0.5:
            return cls()
        from scipy.optimize import brentq

        return cls(brentq(lambda m: cls(m).bmsy_over_k - bmsy_over_k, 1e-3, 1e3, xtol=1e-13))

    @property
    def _is_fox(self) -> bool:
        return abs(self.shape - 1) < _FOX_TOLERANCE

    @property
    def bmsy_over_k(self) -> float:
        """Bmsy/K = m^(1 / (1 - m))."""
        return 1 / math.e if self._is_fox else self.shape ** (1 / (1 - self.shape))

    def production(self, depletion: Numeric, r: Numeric) -> Numeric:
        """A year's surplus production as a share of K. Depletion must be above 0."""
        if self._is_fox:
            return -r * depletion * namespace(depletion).log(depletion)
        if self.shape == 2:  # Spares the commonest case a power.
            return r * depletion * (1 - depletion)
        power = self.shape - 1
        room = 1 - depletion**power
        if power > 1:
            room = namespace(depletion).where(depletion > 1, power * (1 - depletion), room)
        return r * depletion * room / min(power, 1)

    def step(self, depletion: Numeric, r: Numeric, catch_over_k: Numeric) -> Numeric:
        """Next year's depletion, P + production - C/K. The caller deals with values below 0."""
        return depletion + self.production(depletion, r) - catch_over_k

    def fmsy(self, r: Numeric) -> Numeric:
        """The harvest rate MSY/Bmsy: r/2 for the Schaefer curve."""
        return r * max(self.shape - 1, 1) / self.shape

    def bmsy(self, k: Numeric) -> Numeric:
        """The biomass at which production is greatest."""
        return k * self.bmsy_over_k

    def msy(self, r: Numeric, k: Numeric) -> Numeric:
        """Maximum sustainable yield: rK/4 for the Schaefer curve."""
        return self.fmsy(r) * self.bmsy(k)
