"""Opening the HTML book in real Chromium, from its folder, as a reviewer would."""

from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
# axe takes minutes over ten thousand cells. Of each table's rows that differ only in their text,
# it is shown the first.
DROP_REPEATED_ROWS = """() => {
  for (const table of document.querySelectorAll("table")) {
    const seen = new Set();
    for (const row of table.querySelectorAll("tbody tr")) {
      const markup = row.outerHTML.replace(/>[^<]+/g, ">x")
        .replace(/(href|data-\\w+)="[^"]*"|<.?su[bp]>x?/g, "");
      if (seen.has(markup)) row.remove();
      seen.add(markup);
    }
  }
}"""


@contextmanager
def reading(browser):
    """A tab in which a network request, a missing file or a script's error fails the test."""
    faults = []
    with browser.new_context(viewport=DESKTOP, offline=True) as context:
        tab = context.new_page()
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        tab.on("requestfailed", lambda request: faults.append(request.url))
        tab.on("pageerror", lambda error: faults.append(str(error)))
        yield tab
    assert faults == []


def violations(tab):
    # Preloading would fetch the style sheet again, which a page in a folder may not do.
    options = {"resultTypes": ["violations"], "preload": False}
    tab.evaluate(DROP_REPEATED_ROWS)
    return [
        f"{tab.url}: {found['id']} at {found['nodes'][0]['html'][:200]}"
        for found in Axe().run(tab, options=options).response["violations"]
        if found["impact"] in {"serious", "critical"}
    ]
