"""`shark_calc.biology` hands out the library's functions, and stays apart from the library."""

import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

from shark_calc import biology
from shark_calc.assessment import code_hash

MODULES = [module.name for module in pkgutil.iter_modules(biology.__path__)]
IMPORT_MODULES = "".join(f"import shark_calc.biology.{name}\n" for name in MODULES)
IMPORT_NAMES = f"from shark_calc.biology import {', '.join(biology.__all__)}\n"
CHECK = """
import shark_calc, shark_calc.library.biology as library
from shark_calc import biology
assert dir(biology) == sorted(library.__all__)
for name in library.__all__:
    assert callable(getattr(shark_calc.biology, name)), name
    assert globals()[name] is getattr(biology, name) is getattr(library, name), name
"""


def run(code):
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)


@pytest.mark.parametrize(
    "imports", [IMPORT_MODULES + IMPORT_NAMES, IMPORT_NAMES + IMPORT_MODULES], ids=["last", "first"]
)
def test_no_module_replaces_a_public_name(imports):
    assert "life_table" in MODULES
    run(imports + CHECK)


def test_the_mathematics_loads_no_library():
    run(
        f"import sys\n{IMPORT_MODULES}from shark_calc.biology import mortality\n"
        "assert not {'shark_calc.library', 'matplotlib', 'pandera'} & set(sys.modules)"
    )


def test_an_edit_to_the_library_reruns_no_job(monkeypatch):
    modules = ["shark_calc.assessment.analyses.mortality.estimate"]
    before, source = code_hash.code_hash(modules), code_hash._source

    def hash_after_editing(package):
        def edited(name):
            return source(name) + "#" * bool(source(name) and name.startswith(package))

        monkeypatch.setattr(code_hash, "_source", edited)
        return code_hash.code_hash(modules)

    assert hash_after_editing("shark_calc.library") == before
    assert hash_after_editing("shark_calc.biology") != before


def test_a_wrong_name_lists_the_right_ones():
    with pytest.raises(AttributeError, match="simulate_life_tables"):
        _ = biology.demography


@pytest.mark.parametrize("name", biology.__all__)
def test_each_name_has_an_example(name):
    assert "Examples\n    --------\n    >>> " in getattr(biology, name).__doc__
