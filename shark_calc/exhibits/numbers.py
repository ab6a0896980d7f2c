"""How numbers read in the book."""

import math
import re

_SMALLEST_P = 0.0001
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(number: float, spec: str = "3s") -> str:
    """Format with a Python `spec`, "3s" for three significant digits, or "p" for a P value.

    >>> format_number(8818289), format_number(-0.0232, ".3f"), format_number(0.94, ".0%")
    ('8,820,000', '−0.023', '94%')
    >>> format_number(2e-6, "p"), format_number(5.23e-5)
    ('<0.0001', '5.23 × 10⁻⁵')
    """
    if spec == "p":
        return f"<{_SMALLEST_P}" if number < _SMALLEST_P else _significant(number, 2)
    if digits := re.fullmatch(r"(\d+)s", spec):
        text = _significant(number, int(digits[1]))
    else:
        text = format(round(number) if spec.endswith("d") else number, spec)
    if power := re.fullmatch(r"(.*)e([-+]\d+)", text):
        text = f"{power[1]} × 10{str(int(power[2])).translate(_SUPERSCRIPTS)}"
    return re.sub(r"^-(?=[0.,%]*$)", "", text).replace("-", "−")


def format_printed(text: str) -> str:
    """A published value with the book's thousands separators and minus sign."""
    if not re.fullmatch(r"-?\d+(\.\d*)?", text):
        return text
    return re.sub(r"^-?\d{5,}", lambda whole: f"{int(whole[0]):,}", text).replace("-", "−")


def _significant(number: float, digits: int) -> str:
    rounded = float(f"{number:.{digits}g}")
    if rounded == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(rounded)))
    if not -5 < magnitude < 12:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:,.{max(digits - 1 - magnitude, 0)}f}"
