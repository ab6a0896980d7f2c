"""Whether a mode of the catch-free model can be trusted, and what to do if not."""

from shark_calc.inference.estimate import Check
from shark_calc.inference.optimize import MAX_GRADIENT
from shark_calc.models.catch_free.fit import Fit


def mode_checks(found: Fit) -> list[Check]:
    mode = found.mode
    remedy = (
        "The search did not end at a mode. Give informative priors for the fleets' "
        "coefficients, or merge fleets whose selectivities are alike."
    )
    return [Check("Largest gradient", mode.max_gradient, MAX_GRADIENT, mode.converged, remedy)]


def best_mode_checks(found: Fit) -> list[Check]:
    """A failed check where the settings ask for a lesser mode. Being chosen, it is no warning."""
    if found.shown == 0:
        return []
    shortfall = found.mode.objective - found.modes[0].objective
    remedy = 'A better mode exists. Remove "dominant_fleet" to report it.'
    return [Check("Log posterior below the best mode's", shortfall, 0.0, False, remedy)]


def missing_mode(found: Fit, dominant_fleet: str | None) -> list[str]:
    if dominant_fleet in (None, found.leading_fleet(found.mode)):
        return []
    return [
        f'No mode was found in which "{dominant_fleet}" has the highest F, so the best mode is '
        'reported. Remove "dominant_fleet".'
    ]
