"""Rules for the package as a whole that `lint-imports` cannot state."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


def test_no_module_imports_itself_through_others():
    """An import inside a function counts too, and one under `TYPE_CHECKING` does not."""
    graph = grimp.build_graph("shark_calc", exclude_type_checking_imports=True, cache_dir=None)
    importers = {name: graph.find_modules_that_directly_import(name) for name in graph.modules}
    try:
        TopologicalSorter(importers).prepare()
    except CycleError as error:
        pytest.fail(f"These imports form a cycle: {' -> '.join(error.args[1])}")
