import pytest

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.table_fit import LANDSCAPE_PT, PORTRAIT_PT, fit
from shark_calc.exhibits.table_grid import read_grid


def fitted(rows):
    return fit(read_grid(build_table(rows).gt.as_raw_html()), wide=False)


def numbers(columns):
    return [{"Run": "Base"} | {f"S{n}": 12_345_678 for n in range(columns)}]


def test_a_table_shrinks_then_turns_then_is_refused():
    small, shrunk, turned = (fitted(numbers(columns)) for columns in (3, 10, 14))
    assert (small.size_pt, small.landscape) == (9.5, False)
    assert (shrunk.size_pt < 9.5, shrunk.landscape) == (True, False)
    assert turned.landscape
    assert sum(shrunk.widths_pt) < PORTRAIT_PT + 1 < sum(turned.widths_pt) < LANDSCAPE_PT + 1
    with pytest.raises(SharkCalcError, match="swap its rows and columns"):
        fitted(numbers(30))


def test_room_goes_to_the_column_that_is_long_in_most_rows():
    sentence = "a few short words " * 8
    rows = [{"Where": "Here", "Why": sentence}] * 10 + [{"Where": sentence, "Why": "None"}]
    where, why = fitted(rows).widths_pt
    assert why > 2 * where
    assert where + why == pytest.approx(PORTRAIT_PT, abs=0.2)


def test_words_keep_clear_of_the_numbers_before_them():
    indents = fitted([{"Check": "Runs", "P": 0.5, "Verdict": "pass", "Note": "none"}]).indents_pt
    assert [indent > 0 for indent in indents] == [False, False, True, False]
