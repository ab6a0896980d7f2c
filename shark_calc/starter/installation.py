"""Which `shark_calc` this is, and how a new project's CI installs the same."""

import json
import tomllib
from importlib.metadata import PackageNotFoundError, distribution

from shark_calc.assessment.code_hash import PACKAGE

NAME = "shark-calc"


def installed_version() -> str:
    try:
        return distribution(NAME).version
    except PackageNotFoundError:  # It runs from a checkout.
        settings = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))
        return settings["project"]["version"]


def requirement() -> str:
    """A line for `requirements.txt`, from the installer's record of the source (PEP 610)."""
    try:
        installed = distribution(NAME)
    except PackageNotFoundError:
        return f"{NAME} @ {PACKAGE.parent.as_uri()}"
    if (record := installed.read_text("direct_url.json")) is None:
        return f"{NAME}=={installed.version}"
    origin = json.loads(record)
    if vcs := origin.get("vcs_info"):
        return f"{NAME} @ {vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return f"{NAME} @ {origin['url']}"
