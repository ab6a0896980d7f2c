"""What is particular to the shipped book lives beside its chapters."""

import re
from pathlib import Path

EXHIBITS = Path(__file__).resolve().parents[2] / "shark_calc" / "exhibits"
# The stocks, their surveys, and the years from the first model's start to the projections' end.
PARTICULAR = re.compile(
    r"(?i:dusky(?!_imports)|sandbar|blacktip|coastspan)|\b(VIMS|BLLOP|LPS|LPL|CFL|MRFSS)\b"
    r"|(?<![\d.])(19[6-9]\d|200[1-6]|2033)(?!\d)"
)


def test_the_exhibits_name_no_stock_survey_or_year():
    files = sorted(EXHIBITS.rglob("*.py"))
    found = [
        f"{file.relative_to(EXHIBITS)}: {line}"
        for file in files
        for line in file.read_text("utf-8").splitlines()
        if PARTICULAR.search(line)
    ]
    assert files
    assert found == []
