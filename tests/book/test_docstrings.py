import doctest
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import shark_calc

ROOT = Path(__file__).resolve().parents[2]
WITH_EXAMPLES = [
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted((ROOT / "shark_calc").rglob("*.py"))
    if ">>> " in file.read_text("utf-8")
]


def public_objects(module):
    """Each public function and class by name, and each public method of those classes."""
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            yield from public_objects(thing)
            continue
        yield name, thing
        for member, method in inspect.getmembers(thing, inspect.isroutine):
            is_ours = (getattr(method, "__module__", None) or "").startswith("shark_calc")
            if inspect.isclass(thing) and is_ours and not member.startswith("_"):
                yield f"{name}.{member}", method


PUBLIC = dict(public_objects(shark_calc))


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run(module, request, monkeypatch):
    """Those of `Report` run in the shipped example."""
    imported = import_module(module)
    if "Report.open(" in inspect.getsource(imported):
        monkeypatch.chdir(request.getfixturevalue("dusky").project.directory)
    failed, tried = doctest.testmod(imported)
    assert tried and not failed


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_an_example_that_is_run(name):
    thing = PUBLIC[name]
    _, _, examples = (inspect.getdoc(thing) or "").partition("\nExamples\n--------\n")
    assert doctest.DocTestParser().get_examples(examples)
    assert thing.__module__ in WITH_EXAMPLES
    found = doctest.DocTestFinder().find(import_module(thing.__module__))
    run = [
        example for test in found if test.docstring == thing.__doc__ for example in test.examples
    ]
    assert run and not any(example.options.get(doctest.SKIP) for example in run)
