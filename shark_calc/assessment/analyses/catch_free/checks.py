"""Whether a mode of the catch-free model can be trusted, and what to do if not."""

from shark_calc.inference.estimate import PRIORS, Check
from shark_calc.inference.optimize import MAX_GRADIENT
from shark_calc.models.catch_free.fit import CatchFreeFit

MAX_DEPLETION_CV = 1.0


def mode_checks(found: CatchFreeFit) -> list[Check]:
    mode = found.mode
    remedy = (
        "The search did not end at a mode. Give informative priors for the fleets' "
        "coefficients, or merge fleets whose selectivities are alike."
    )
    return [Check("Largest gradient", mode.max_gradient, MAX_GRADIENT, mode.converged, remedy)]


def information_checks(found: CatchFreeFit, depletion_cv: float) -> list[Check]:
    """Whether the data say enough for the mode and its CVs to mean what they seem to."""
    survival, box = found.mode.position[0], found.box
    margin = float(min(survival - box.lower[0], box.upper[0] - survival))
    unanchored = (
        "The indices leave the level of depletion open. Give a belief about an early year under "
        '"relative_biomass", or priors for the historic F.'
    )
    bounded = (
        "Pup survival lies at a bound, so the CVs at the mode treat it as known. "
        'Rely on the intervals from MCMC, or narrow the prior "pup_survival".'
    )
    is_anchored, is_inside = depletion_cv < MAX_DEPLETION_CV, bool(found.mode.free[0])
    spread = "CV of the final depletion"
    return [
        Check(spread, depletion_cv, MAX_DEPLETION_CV, is_anchored, unanchored, PRIORS),
        Check("Pup survival's distance from a bound", margin, 0.0, is_inside, bounded, PRIORS),
    ]


def best_mode_checks(found: CatchFreeFit) -> list[Check]:
    """A failed check where the settings ask for a lesser mode. Being chosen, it is no warning."""
    if found.shown == 0:
        return []
    shortfall = found.mode.objective - found.modes[0].objective
    remedy = "The settings ask for a lesser mode. Compare it with the best in the table of modes."
    return [Check("Log posterior below the best mode's", shortfall, 0.0, False, remedy)]


def missing_mode(found: CatchFreeFit, dominant_fleet: str | None) -> list[str]:
    if dominant_fleet in (None, found.leading_fleet(found.mode.position)):
        return []
    return [
        f'No mode was found in which "{dominant_fleet}" has the highest F, so the best mode is '
        'reported. Remove "dominant_fleet".'
    ]
