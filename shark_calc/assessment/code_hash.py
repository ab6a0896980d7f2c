"""Hashing the package code that a module can run, so that an edit reruns what it touches."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
LIBRARIES = ("numpy", "scipy", "pandas", "statsmodels", "jax", "blackjax", "arviz-stats")
# It serves planning only. A job receives the content of its tables, and that is hashed instead.
_READER = "shark_calc.inputs.project"


def code_hash(modules: Iterable[str]) -> str:
    """A hash of these modules, all of ours that they import, and the libraries' versions."""
    reached: set[str] = set()
    waiting = [module for module in modules if _source(module)]
    while waiting:
        if (module := waiting.pop()) not in reached:
            reached.add(module)
            waiting += _imports(module)
    text = "".join(f"{module}\n{_source(module)}" for module in sorted(reached))
    return hashlib.sha256(f"{library_versions()}{text}".encode()).hexdigest()


@cache
def library_versions() -> dict[str, str]:
    return {library: version(library) for library in LIBRARIES}


@cache
def _source(module: str) -> str:
    top, *parts = module.split(".")
    if top != PACKAGE.name:
        return ""
    stem = PACKAGE.joinpath(*parts)
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return ""


@cache
def _imports(module: str) -> list[str]:
    names = _imported_names(ast.parse(_source(module)))
    return [name for name in names if name != _READER and _source(name)]


def _imported_names(node: ast.AST) -> Iterator[str]:
    """Absolute imports anywhere in the module (the linter bans relative ones)."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_names(child)
