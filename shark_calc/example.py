"""Where the example that ships with the package is."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
PACKED_EXAMPLE = _PACKAGE / "starter" / "dusky"
"""Where a wheel carries it."""
# Otherwise it is the checkout. Spelt from the package, its files count as the package's to the
# recorder, as a wheel's do, so that no seal holds the path of a checkout.
EXAMPLE = PACKED_EXAMPLE if PACKED_EXAMPLE.is_dir() else _PACKAGE / ".."
EXAMPLE_CODE = EXAMPLE / "chapters" / "dusky"
