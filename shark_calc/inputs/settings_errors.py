"""Pydantic's findings on `assessment.yml`, in the analyst's words."""

import re
from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from shark_calc.inputs.document import NO_COMMAS, Document, KeyPath
from shark_calc.inputs.problems import Problem, suggest
from shark_calc.inputs.settings import BASE


def explain(
    failure: ValidationError, model: type[BaseModel], document: Document, root: KeyPath
) -> Iterator[Problem]:
    """One problem for each mistake, not one for each scenario that inherits it."""
    seen = set()
    for error in _one_for_each_value(failure, model):
        path, owners = _follow(model, error)
        within_run = path[2:] if path[:1] == ("scenarios",) else path[path[:1] == (BASE,) :]
        written = None if isinstance(error["input"], dict) else repr(error["input"])
        mistake = (within_run, error["msg"], written)
        if mistake not in seen or (len(within_run) and (*root, *path) in document.lines):
            seen.add(mistake)
            yield document.problem((*root, *path), *_describe(error, path, owners))


def _one_for_each_value(failure: ValidationError, model: type[BaseModel]) -> list[ErrorDetails]:
    """A key that takes a number or a word fails as both. Keep the one that the user meant."""
    errors: dict[KeyPath, list[ErrorDetails]] = {}
    for error in failure.errors():
        errors.setdefault(_follow(model, error)[0], []).append(error)

    def is_meant(error: ErrorDetails) -> bool:
        is_word = isinstance(error["input"], str) and error["input"][:1].isalpha()
        return is_word == (error["type"] == "literal_error")

    return [max(rivals, key=is_meant) for rivals in errors.values()]


def _describe(error: ErrorDetails, path: KeyPath, owners: list[type[BaseModel]]) -> tuple[str, str]:
    fields = {name: field for owner in owners for name, field in owner.model_fields.items()}
    name, context = (path[-1] if path else ""), error.get("ctx", {})
    meaning = f" {fields[name].description or ''}".rstrip() if name in fields else ""
    match error["type"]:
        case "extra_forbidden":
            return f'"{name}" is not a known key.', suggest(name, fields)
        case "missing":
            return f'"{name}" is missing.', f"Add it.{meaning}"
        case "value_error":
            message, _, remedy = str(context["error"]).partition(". ")
            return f"{message.rstrip('.')}.", remedy or f"Correct it.{meaning}"
        case "union_tag_invalid":
            choices = re.findall(r"'([^']*)'", context["expected_tags"])
            return f'"{context["tag"]}" is not a known choice.', suggest(context["tag"], choices)
        case "literal_error" if choices := re.findall(r"'([^']*)'", context["expected"]):
            return f'"{error["input"]}" is not a known choice.', suggest(
                str(error["input"]), choices
            )
        case "model_type" | "dict_type" | "model_attributes_type":
            return f"{error['input']!r} is not a group of settings.", f"Write keys here.{meaning}"
        case "list_type" | "tuple_type":
            example = f"[{error['input']!r}]" if error["type"] == "list_type" else "[a, b]"
            return f"{error['input']!r} is not a list.", f"Write it as {example}.{meaning}"
        case "string_pattern_mismatch":
            return f"{error['input']!r} is not a valid name.", "Use letters, digits, _ and -."
        case "float_parsing" | "int_parsing" if re.fullmatch(r"[-\d.]+,[\d,.]+", error["input"]):
            return f'"{error["input"]}" is not a number.', NO_COMMAS
        case "float_parsing":
            remedy = f"Write it in digits, such as 20000 or 0.05.{meaning}"
            return f'"{error["input"]}" is not a number.', remedy
        case "int_parsing":
            remedy = f"Write it in digits alone, such as 20000.{meaning}"
            return f'"{error["input"]}" is not a whole number.', remedy
        case "string_type" if error["input"] is None:
            return "this has no value.", f'Write one. A name such as "null" needs quotes.{meaning}'
    shown = "this" if isinstance(error["input"], dict) else repr(error["input"])
    rule = error["msg"].replace("Input should", "it must")
    is_share = context.get("le", context.get("lt", 2)) <= 1
    if is_share and isinstance(error["input"], int | float) and 1 < error["input"] <= 100:
        meaning = f" If it is a percentage, write {error['input'] / 100:g}.{meaning}"
    return f"{shown} is not valid ({rule}).", f"Correct it.{meaning}"


def _follow(model: type[BaseModel], error: ErrorDetails) -> tuple[KeyPath, list[type[BaseModel]]]:
    """The error's path without pydantic's union tags, and the models that own its last key."""
    path: list[str] = []
    annotations: list[Any] = [model]
    owners: list[type[BaseModel]] = [model]
    for position, step in enumerate(error["loc"], start=1):
        options = [option for annotation in annotations for option in _alternatives(annotation)]
        models = [o for o in options if isinstance(o, type) and issubclass(o, BaseModel)]
        inner = [m.model_fields[step].annotation for m in models if step in m.model_fields]
        is_unknown_key = error["type"] == "extra_forbidden" and position == len(error["loc"])
        if len(options) == 1 and not models and step != "[key]":
            values = get_args(options[0])[get_origin(options[0]) is dict :]  # Not a dict's keys.
            inner = [a for a in values if a is not Ellipsis]
        if inner or is_unknown_key:
            path.append(str(step))
            annotations, owners = inner, models
        else:
            annotations = models or [a for o in options for a in get_args(o)[-1:]]
    return tuple(path), owners


def _alternatives(annotation: Any) -> list[Any]:
    """The members of a union, with `Annotated` and `None` taken off."""
    if hasattr(annotation, "__metadata__"):
        return _alternatives(annotation.__origin__)
    if "Union" in type(annotation).__name__:
        return [option for member in get_args(annotation) for option in _alternatives(member)]
    return [] if annotation is type(None) else [annotation]
