"""The package's short list of public names."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import shark_calc

ROOT = Path(__file__).resolve().parents[2]


def test_importing_the_package_and_listing_its_names_loads_nothing_heavy():
    code = (
        "import sys, shark_calc\n"
        "assert {'fit_production', 'biology', 'Report'} <= set(dir(shark_calc))\n"
        "shark_calc.SharkCalcError, shark_calc.biology\n"
        "assert not {'numpy', 'pandas', 'pydantic', 'matplotlib', 'jax'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_the_docs_list_exactly_the_public_names():
    table = (ROOT / "docs" / "api.md").read_text("utf-8").split("\n\n")[1]
    listed = re.findall(r"`(\w+)`", table.split("\n", 2)[2])
    assert sorted(listed) == dir(shark_calc)


def test_another_name_is_no_attribute():
    with pytest.raises(AttributeError, match="no attribute 'fit'"):
        _ = shark_calc.fit
