"""YAML whose values keep the text that was typed, so that each setting's type decides their sense.

YAML 1.1 guesses without knowing the setting: 020000 is 8,192, 1:30 is 90, a fleet NO is false (and
so also 0), and a series 1.10 is 1.1.
"""

import re
from collections.abc import Hashable
from typing import Any

import yaml

from shark_calc.inputs.bounded_yaml import SafeLoader

_TAG = "tag:yaml.org,2002:"


class _Spelt:
    """A number to a setting that takes one. As a name, which pydantic takes from `str`, `text`."""

    text: str

    def __repr__(self) -> str:
        return self.text


class _SpeltInt(_Spelt, int):
    pass


class _SpeltFloat(_Spelt, float):
    pass


class _Switch(str):
    """A word such as true, no or On. Pydantic takes it as a switch or a name, never a number."""


class LiteralLoader(SafeLoader):  # type: ignore[valid-type, misc]
    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Hashable, Any]:
        """Keys are text, or 1.1 and 1.10 would be one key."""
        if isinstance(node, yaml.MappingNode):
            self.flatten_mapping(node)
            node.value = [(_as_text(key), value) for key, value in node.value]
        return dict(super().construct_mapping(node, deep))


def _as_text(node: yaml.Node) -> yaml.Node:
    if isinstance(node, yaml.ScalarNode):
        return yaml.ScalarNode(f"{_TAG}str", node.value, node.start_mark, node.end_mark)
    return node


def _number(loader: yaml.SafeLoader, node: yaml.ScalarNode) -> int | float | str:
    text = str(loader.construct_scalar(node))
    if ":" in text:
        return text
    number: int | float
    if node.tag == f"{_TAG}float":
        number = loader.construct_yaml_float(node)
    elif re.fullmatch(r"[-+]?[\d_]+", text):
        number = int(text.replace("_", ""))
    else:
        number = loader.construct_yaml_int(node)
    if str(number) == text:
        return number
    spelt = _SpeltInt(number) if isinstance(number, int) else _SpeltFloat(number)
    spelt.text = text
    return spelt


LiteralLoader.add_constructor(f"{_TAG}int", _number)
LiteralLoader.add_constructor(f"{_TAG}float", _number)
LiteralLoader.add_constructor(
    f"{_TAG}bool", lambda loader, node: _Switch(loader.construct_scalar(node))
)
for _kind in ("timestamp", "value", "merge"):  # A date, "=", and "<<" where it is not a key.
    LiteralLoader.add_constructor(f"{_TAG}{_kind}", SafeLoader.construct_yaml_str)


def _write_as_typed(dumper: yaml.SafeDumper, value: Any) -> yaml.ScalarNode:
    tag = dumper.resolve(yaml.ScalarNode, str(value), (True, False))
    return yaml.ScalarNode(tag, str(value))


for _type in (_SpeltInt, _SpeltFloat, _Switch):  # `diff` shows settings through `safe_dump`.
    yaml.SafeDumper.add_representer(_type, _write_as_typed)
