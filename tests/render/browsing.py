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
def reading(browser, server=None, **device):
    """A tab in which a network request, a missing file or a script's error fails the test.

    Requests to `server`, the address of a test's own, are allowed.
    """
    faults, local = [], ("file:", "data:", "blob:", server or "file:")
    with browser.new_context(**{"viewport": DESKTOP, "offline": not server} | device) as context:
        if server:
            context.route(lambda url: not url.startswith(local), lambda route: route.abort())
        tab = context.new_page()
        tab.on("request", lambda r: r.url.startswith(local) or faults.append(r.url))
        # Leaving a page aborts what it was still loading.
        tab.on("requestfailed", lambda r: "ABORTED" in r.failure or faults.append(r.url))
        tab.on("pageerror", lambda error: faults.append(str(error)))
        yield tab
    assert faults == []


def settle(tab):
    """Wait for fonts, for animations, and for the frames in which the tools answer to them."""
    tab.wait_for_load_state()
    tab.evaluate(
        """async () => {
          await document.fonts.ready;
          const finite = (a) => a.effect.getComputedTiming().endTime < Infinity;
          await Promise.allSettled(document.getAnimations().filter(finite).map((a) => a.finished));
          for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame);
        }"""
    )


def open_page(tab, url):
    tab.goto(url)
    settle(tab)


def violations(tab):
    # Preloading would fetch the style sheet again, which a page in a folder may not do.
    options = {"resultTypes": ["violations"], "preload": False}
    tab.evaluate(DROP_REPEATED_ROWS)
    return [
        f"{tab.url}: {found['id']} at {found['nodes'][0]['html'][:200]}"
        for found in Axe().run(tab, options=options).response["violations"]
        if found["impact"] in {"serious", "critical"}
    ]


def audit(browser, folder):
    """axe-core's findings, pages wider than a phone, and links that lead nowhere."""
    problems, places, links = [], set(), set()
    with reading(browser) as tab:
        pages = sorted(folder.rglob("*.html"))
        alike = [page for page in pages if page.match("site/inputs/run-*")]
        for page in (page for page in pages if page not in alike or page in alike[::20]):
            tab.set_viewport_size(PHONE)
            open_page(tab, page.as_uri())
            if tab.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
                problems.append(f"{page.name} is wider than a phone")
            places |= {
                *tab.eval_on_selector_all(
                    "[id]", "e => e.map(x => new URL('#' + x.id, location).href)"
                )
            }
            links |= {*tab.eval_on_selector_all("a[href]", "e => e.map(x => x.href)")}
            tab.set_viewport_size(DESKTOP)
            settle(tab)
            problems += violations(tab)
    places |= {path.as_uri() for path in folder.rglob("*")}
    assert links
    return problems + sorted(link for link in links - places if link.startswith("file:"))
