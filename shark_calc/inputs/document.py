"""Parsing `assessment.yml` while remembering the line of every key."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from shark_calc.inputs.problems import InputError, Problem

FILE = "assessment.yml"
KeyPath = tuple[str, ...]
_Loader: type[yaml.SafeLoader] = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Document:
    content: dict[str, Any]
    lines: dict[KeyPath, int]

    def problem(self, path: KeyPath, message: str, remedy: str) -> Problem:
        """A problem at `path`, on the line of the nearest key that was written."""
        written = (path[:length] for length in range(len(path), 0, -1))
        line = next((self.lines[key] for key in written if key in self.lines), None)
        return Problem(FILE, message, remedy, line=line, key=".".join(path))


def read_document(directory: Path) -> Document:
    try:
        text = (directory / FILE).read_bytes()
    except OSError as error:
        remedy = "Name a project's folder, or start one with `shark-calc new`."
        raise InputError([Problem(str(directory / FILE), f"{error.strerror}.", remedy)]) from None
    try:
        content = yaml.load(text, _Loader)
        root = yaml.compose(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        message = f"this is not valid YAML ({getattr(error, 'problem', error)})."
        remedy = "Save it as UTF-8, indent with spaces, and quote text that holds a colon."
        raise InputError([Problem(FILE, message, remedy, mark and mark.line + 1)]) from None
    if root is None or not isinstance(content, dict):
        raise InputError([Problem(FILE, "it holds no settings.", 'Begin it with "format: 1".')])
    lines: dict[KeyPath, int] = {}
    if repeats := _record_lines(root, (), lines, set()):
        raise InputError(repeats)
    return Document({str(key): value for key, value in content.items()}, lines)


def _record_lines(
    node: yaml.Node, path: KeyPath, lines: dict[KeyPath, int], seen: set[int]
) -> list[Problem]:
    """Fill `lines`, and report repeated keys, of which YAML would silently keep the last."""
    if id(node) in seen or isinstance(node, yaml.ScalarNode):
        return []
    seen.add(id(node))
    if isinstance(node, yaml.MappingNode):
        children = [(str(key.value), key, value) for key, value in node.value]
    else:
        children = [(str(position), item, item) for position, item in enumerate(node.value)]
    repeats = []
    for name, start, child in children:
        here, line = (*path, name), start.start_mark.line + 1
        if here in lines:
            message = f"this key is also on line {lines[here]}."
            repeats.append(Problem(FILE, message, "Keep one of them.", line, key=".".join(here)))
            continue
        lines[here] = line
        repeats += _record_lines(child, here, lines, seen)
    return repeats
