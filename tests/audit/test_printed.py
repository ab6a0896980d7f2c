import pytest

from shark_calc.audit.printed import parse_printed


@pytest.mark.parametrize(
    ("text", "tolerance", "inside", "outside"),
    [
        ("0.10", "arithmetic", 0.1049, 0.1051),
        ("0.1", "arithmetic", 0.149, 0.151),
        ("0.082", "arithmetic", 1.65 / 20, 0.08251),
        ("5.23E-5", "arithmetic", 5.234e-5, 5.236e-5),
        ("-27.03", "arithmetic", -27.026, 27.03),
        ("1000", "fitted", 970.1, 969.9),
        ("0.08", "fitted", 0.0849, 0.0851),
        ("0.85", "probability", 0.869, 0.871),
        ("<0.0001", "arithmetic", 1e-9, 0.00011),
        (">0.05", "arithmetic", 0.9, 0.049),
        ("decreasing", "direction", -0.1, 0.1),
        ("increase", "direction", 0.1, -0.1),
    ],
)
def test_tolerances(text, tolerance, inside, outside):
    printed = parse_printed(text, tolerance)
    assert printed.agrees(inside, printed.allowance(tolerance))
    assert not printed.agrees(outside, printed.allowance(tolerance))


def test_rounded_inputs_widen_only_the_arithmetic_tolerance():
    printed = parse_printed("100", "arithmetic")
    assert printed.allowance("arithmetic", rounding=10) == 10.5
    assert printed.allowance("fitted", rounding=10) == 3


def test_a_probability_in_percent_has_two_points_of_tolerance():
    assert parse_printed("23%", "probability").allowance("probability", in_percent=True) == 2


@pytest.mark.parametrize("text", ["1,000", "about 3", "", "nan"])
def test_text_is_not_a_number(text):
    assert parse_printed(text, "arithmetic") is None
