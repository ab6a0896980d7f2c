"""Markdown's code fences."""

import re


def fence_for(text: str) -> str:
    """Backticks enough that nothing in the text can close the block."""
    return "`" * max(map(len, ["``", *re.findall("`+", text)])) + "`"
