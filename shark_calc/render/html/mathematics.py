"""Pandoc's MathML, repaired so that browsers draw what the author wrote."""

import re

import lxml.html

_MATH = re.compile(r"<math\b.*?</math>", re.DOTALL)
# Browsers leave no space round "ln" or "max".
_FUNCTION_NAME = re.compile(r'<mi((?: mathvariant="normal")?>[a-z]{2,}</mi>)')
# The font's prime is raised and small already, and a superscript makes it so twice.
_PRIME = re.compile(r"<mo>([′″‴]</mo></msu(?:bsu)?p>)")
# For each of Pandoc's accents, the sign to set over one letter and the sign to stretch over more.
# Pandoc's own either have no width, and so sit off centre, or do not stretch.
_ACCENTS = {
    "¯": ("", "‾"),  # \overline
    "‾": ("¯", "‾"),  # \bar
    "_": ("", "_"),
    "→": ("→", "→"),
    "\u0302": ("ˆ", "\u0302"),
    "\u0303": ("˜", ""),
    "\u030c": ("ˇ", ""),
    "\u0300": ("`", ""),
    "\u0301": ("´", ""),
    "\u0306": ("˘", ""),
    "\u0307": ("˙", ""),
    "\u0308": ("¨", ""),
    "\u030a": ("˚", ""),
}
# Chromium cannot stretch these, so they are drawn wider.
_WIDENED, _WIDEST = "˜ˇ", 4
_QUARTO_NUMBER = re.compile(
    r'<mspace width="2\.0em"(?:(?!<mspace).)*?(</mrow><annotation[^>]*>[^<]*?)'
    r"\s*\\qquad\(([\w.]+)\)",
    re.DOTALL,
)
_DISPLAYED = re.compile(
    r'(class="(?:sc-)?scroll">\s*)?(<math display="block".*?</math>)', re.DOTALL
)


def _set_accents(found: re.Match[str]) -> str:
    if '<mo accent="true">' not in found[0]:
        return found[0]
    math = lxml.html.fragment_fromstring(found[0])
    for sign in math.xpath("(.//mover | .//munder)/*[2][self::mo][@accent]"):
        if sign.text not in _ACCENTS:
            continue
        parent, (fixed, stretching) = sign.getparent(), _ACCENTS[sign.text]
        # Chromium reads this from the parent alone.
        parent.set("accent" if parent.tag == "mover" else "accentunder", sign.attrib.pop("accent"))
        letters = len("".join(parent[0].xpath("descendant-or-self::*[not(self::mo)]/text()")))
        stretches = bool(stretching) and (letters > 1 or not fixed)
        sign.text = stretching if stretches else fixed
        sign.set("stretchy", str(stretches).lower())
        if letters > 1 and sign.text in _WIDENED:
            sign.set("style", f"transform:scaleX({1.3 * min(letters, _WIDEST):.1f})")
    return lxml.html.tostring(math, encoding="unicode")


def _set_apart(found: re.Match[str]) -> str:
    """Quarto's displayed equation, in a box that scrolls, with its number outside the box."""
    if found[1]:
        return found[0]
    number = _QUARTO_NUMBER.search(found[2])
    math = _QUARTO_NUMBER.sub(r"\1", found[2])
    shown = f"<span>({number[2]})</span>" if number else ""
    return f'<span class="equation"><span class="scroll">{math}</span>{shown}</span>'


def repair_mathml(html: str) -> str:
    """A page that has been repaired already stays as it is."""
    html = _FUNCTION_NAME.sub(r'<mi class="function"\1', html)
    html = _PRIME.sub(r'<mo class="prime">\1', html)
    return _DISPLAYED.sub(_set_apart, _MATH.sub(_set_accents, html))
