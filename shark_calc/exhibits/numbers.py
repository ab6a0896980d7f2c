"""How numbers read in the book."""

import math
import re
from decimal import Decimal

_SMALLEST_P = 0.0001
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_SIGNS = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
_FORMATTED = re.compile(
    r"[-+]?((0|[1-9]\d{0,2}(,\d{3})+|[1-9]\d*)(\.\d+)?|\.\d+)([eE][-+]?\d{1,2})?%?"
)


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


def read_formatted(text: str) -> float | None:
    """The number that the book or a paper writes so, if it is one. A percentage is a fraction.

    >>> [read_formatted(text) for text in ("−1,234.0", "5.23 × 10⁻⁵", "0.35%", "007", "1,2")]
    [-1234.0, 5.23e-05, 0.0035, None, None]
    """
    plain = text.translate(_PLAIN_SIGNS).replace(" × 10", "e")
    if not _FORMATTED.fullmatch(plain):
        return None
    digits = Decimal(plain.replace(",", "").removesuffix("%"))
    return float(digits.scaleb(-2 if plain.endswith("%") else 0))


def _significant(number: float, digits: int) -> str:
    rounded = float(f"{number:.{digits}g}")
    if rounded == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(rounded)))
    if not -5 < magnitude < 12:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:,.{max(digits - 1 - magnitude, 0)}f}"
