"""The modules that the dusky chapters of release 0.1.0 import are the shipped example's."""

import inspect
from importlib import import_module
from pathlib import Path

import pytest
import yaml

from shark_calc.exhibits import biology

HERE = Path(__file__).parent
SHIPPED = HERE.resolve().parents[1] / "chapters" / "dusky"
RELEASED = yaml.safe_load((HERE / "dusky-exhibits.yml").read_text("utf-8"))


@pytest.mark.parametrize("path", RELEASED)
def test_each_function_keeps_its_arguments_and_each_constant_its_value(path):
    module = import_module(f"shark_calc.exhibits.{path}")
    for name, released in RELEASED[path].items():
        found = getattr(module, name)
        if callable(found):
            assert Path(inspect.getfile(found)).resolve().parent == SHIPPED
            parameters = list(inspect.signature(found).parameters.values())
            assert [p.name for p in parameters[: len(released)]] == released, name
            assert all(p.default is not p.empty for p in parameters[len(released) :]), name
        else:
            assert repr(found) == released, name


def test_the_biology_exhibits_still_offer_the_printed_limits():
    from shark_calc.exhibits.biology.published import printed_limits_table

    assert biology.printed_limits_table is printed_limits_table
    assert not hasattr(biology, "printed_table")


def test_no_other_path_is_invented():
    with pytest.raises(ModuleNotFoundError):
        import_module("shark_calc.exhibits.models.published")
