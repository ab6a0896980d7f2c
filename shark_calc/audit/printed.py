"""A value as a paper prints it, and whether a computed value agrees with it."""

import re
from dataclasses import dataclass
from decimal import Decimal

FITTED_TOLERANCE = 0.03
PROBABILITY_TOLERANCE = 0.02
# Lets a value exactly halfway between two printed ones round either way, as spreadsheets do.
_FLOAT_SLACK = 1e-9
_NUMBER = re.compile(r"([<>]?)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(%?)")
_DIRECTIONS = {"increasing": 1.0, "increase": 1.0, "decreasing": -1.0, "decrease": -1.0}


@dataclass(frozen=True)
class Printed:
    """`precision` is half a unit of the last printed digit. `bound` is "<", ">" or empty."""

    value: float
    precision: float = 0.0
    bound: str = ""
    is_percent: bool = False

    def allowance(self, tolerance: str, rounding: float = 0.0, in_percent: bool = False) -> float:
        """How far a computed value may lie from this one."""
        if tolerance == "fitted":
            return max(FITTED_TOLERANCE * abs(self.value), self.precision)
        if tolerance == "probability":
            return max(PROBABILITY_TOLERANCE * (100 if in_percent else 1), self.precision)
        return rounding + (0.0 if self.bound else self.precision)

    def agrees(self, computed: float, allowance: float) -> bool:
        excess = {
            "<": computed - self.value,
            ">": self.value - computed,
            "": abs(computed - self.value),
        }[self.bound]
        return excess <= allowance * (1 + _FLOAT_SLACK)


def parse_printed(text: str, tolerance: str) -> Printed | None:
    """None if `text` is not a number or, where a direction is compared, a direction."""
    if tolerance == "direction":
        sign = _DIRECTIONS.get(text.lower())
        return None if sign is None else Printed(0.0, bound=">" if sign > 0 else "<")
    if not (match := _NUMBER.fullmatch(text)):
        return None
    bound, digits, percent = match.groups()
    last_digit = 10.0 ** int(Decimal(digits).as_tuple().exponent)
    return Printed(float(digits), last_digit / 2, bound, bool(percent))
