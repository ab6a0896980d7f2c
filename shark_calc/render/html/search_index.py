"""What the search box looks through."""

import json
from urllib.parse import quote

from shark_calc.render.html.pages import HEADING, Page, plain_text


def search_index(pages: list[Page]) -> str:
    sections = []
    for page in pages:
        parts = HEADING.split(page.body)
        for name, title, body in zip(parts[2::4], parts[3::4], parts[4::4], strict=True):
            sections.append([f"{quote(page.path)}#{name}", plain_text(title), plain_text(body)])
    return f"window.searchIndex = {json.dumps(sections)};\n"
