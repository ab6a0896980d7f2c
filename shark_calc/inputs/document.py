"""Parsing `assessment.yml` while remembering the line of every key."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from shark_calc.inputs.bounded_yaml import SafeLoader, load_yaml, read_yaml_bytes
from shark_calc.inputs.literal_yaml import LiteralLoader
from shark_calc.inputs.problems import InputError, Problem

FILE = "assessment.yml"
NO_COMMAS = "Write numbers without commas, such as 1000 or 0.05."
KeyPath = tuple[str, ...]
_DIGITS = re.compile(r"[-+]?[\d.]+")


@dataclass(frozen=True)
class Document:
    """`anchors` leads from each key that takes its value from an alias to where that is written."""

    content: dict[str, Any]
    lines: dict[KeyPath, int]
    anchors: dict[KeyPath, KeyPath] = field(default_factory=dict)

    def problem(self, path: KeyPath, message: str, remedy: str) -> Problem:
        """A problem at `path`, on the line of the nearest key that was written."""
        line = self.lines.get(self._nearest(path))
        return Problem(FILE, message, remedy, line=line, key=".".join(path))

    def without_echoes(self, problems: Iterable[Problem]) -> list[Problem]:
        """One problem for a mistake that aliases repeat in other sections."""
        first: dict[tuple[KeyPath, str], Problem] = {}
        for problem in problems:
            path = tuple((problem.key or "").split("."))
            written = self._nearest(path)
            origin = (*self.anchors.get(written, written), *path[len(written) :])
            first.setdefault((origin, problem.message), problem)
        return list(first.values())

    def _nearest(self, path: KeyPath) -> KeyPath:
        return next((path[:n] for n in range(len(path), 0, -1) if path[:n] in self.lines), ())


def read_document(directory: Path) -> Document:
    try:
        text = read_yaml_bytes(directory / FILE)
    except OSError as error:
        remedy = "Name a project's folder, or start one with `shark-calc new`."
        raise InputError([Problem(str(directory / FILE), f"{error.strerror}.", remedy)]) from None
    content = load_yaml(text, FILE, LiteralLoader)
    root = yaml.compose(text, SafeLoader)
    if root is None or not isinstance(content, dict):
        raise InputError([Problem(FILE, "it holds no settings.", 'Begin it with "format: 1".')])
    document = Document(content, {})
    if problems := list(_record_lines(root, (), document, {})):
        raise InputError(problems)
    return document


def _record_lines(
    node: yaml.Node, path: KeyPath, document: Document, seen: dict[int, KeyPath]
) -> Iterator[Problem]:
    """Fill `document`, and report repeated keys, of which YAML would silently keep the last."""
    if id(node) in seen:
        document.anchors[path[:-1] if path[-1] == "<<" else path] = seen[id(node)]
        return
    seen[id(node)] = path
    if isinstance(node, yaml.ScalarNode):
        return
    if splits := list(_split_values(node, path)):
        yield from splits
        return
    if isinstance(node, yaml.MappingNode):
        children = [(str(key.value), key, value) for key, value in node.value]
    else:
        children = [(str(position), item, item) for position, item in enumerate(node.value)]
    for name, start, child in children:
        here, line = (*path, name), start.start_mark.line + 1
        if here in document.lines:
            message = f"this key is also on line {document.lines[here]}."
            yield Problem(FILE, message, "Keep one of them.", line, key=".".join(here))
            continue
        document.lines[here] = line
        yield from _record_lines(child, here, document, seen)


def _split_values(node: Any, path: KeyPath) -> Iterator[Problem]:
    """A comma ends a value in braces or brackets, so {upper: 1,000} has a key "000"."""
    if not node.flow_style:
        return
    if isinstance(node, yaml.MappingNode):
        cuts = [
            ((*path, str(key.value)), value, rest)
            for (key, value), (rest, nothing) in pairwise(node.value)
            if nothing.value == ""
            and not nothing.style
            and (nothing.start_mark.index == rest.end_mark.index or str(rest.value).isdecimal())
        ]
    else:
        cuts = [
            (path, value, rest)
            for value, rest in pairwise(node.value)
            if rest.start_mark.index == value.end_mark.index + 1
            and _has_leading_zero(rest)
            and not _has_leading_zero(value)
        ]
    for place, value, rest in cuts:
        if isinstance(value, yaml.ScalarNode) and value.value:
            is_number = _DIGITS.fullmatch(f"{value.value}{rest.value}")
            message = (
                f'the comma ends the value at "{value.value}", and leaves "{rest.value}" over.'
            )
            remedy = 'Put text that holds a comma in quotes, or write a key as "name: value".'
            line = rest.start_mark.line + 1
            yield Problem(
                FILE, message, NO_COMMAS if is_number else remedy, line, key=".".join(place)
            )


def _has_leading_zero(node: yaml.Node) -> bool:
    is_plain = isinstance(node, yaml.ScalarNode) and not node.style
    return is_plain and bool(re.fullmatch(r"0\d+", node.value))
