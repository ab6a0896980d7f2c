"""Rules for the package as a whole that `lint-imports` cannot state."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

import shark_calc


def test_no_module_imports_itself_through_others():
    """An import inside a function counts too, and one under `TYPE_CHECKING` does not."""
    graph = grimp.build_graph("shark_calc", exclude_type_checking_imports=True, cache_dir=None)
    importers = {name: graph.find_modules_that_directly_import(name) for name in graph.modules}
    try:
        TopologicalSorter(importers).prepare()
    except CycleError as error:
        pytest.fail(f"These imports form a cycle: {' -> '.join(error.args[1])}")


def test_no_two_classes_share_a_name():
    """Each section's class is found by the name `Settings`, and a private one stays in its file."""
    package, files = Path(shark_calc.__file__).parent, defaultdict(list)
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                files[node.name].append(path.relative_to(package).as_posix())
    files["Settings"] = [f for f in files["Settings"] if not f.startswith("inputs/sections/")]
    assert {name: found for name, found in files.items() if len(found) > 1} == {}
