"""Names that look like markup print as they were typed, in every section of a new project."""

import html
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.cbook import is_math_text

from shark_calc.render.book import FORMATS

SIGNS = r"""{G}_{a}$\q$%#<b>@x"'*:[c]"""
KINDS = ("Stock", "Unit", "Line", "Net", "Index", "Log", "Run", "Gear", "Fish", "Zone")
NAME = {kind: f"Q{kind}{SIGNS}" for kind in KINDS}
STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")  # Prose curls them.
LIFE = {"maximum_age": 20, "age_50_mature": 5, "litter_size": 10, "reproductive_cycle": 2}
LIFE |= {"linf": 200, "k": 0.15, "t0": -2, "weight_a": 1e-5, "weight_b": 3, "temperature": 20}


def simulated_tables():
    rng, years = np.random.default_rng(1), np.arange(2000, 2014)
    catch = np.concatenate([np.linspace(40, 110, 8), np.linspace(90, 30, 6)])
    biomass = [1100.0]
    for taken in catch[:-1]:
        biomass.append(biomass[-1] * (1 + 0.15 * (1 - biomass[-1] / 1200)) - taken)

    def stacked(column, kinds, **values):
        frames = (
            pd.DataFrame({"year": years, column: NAME[kind]} | {k: v() for k, v in values.items()})
            for kind in kinds
        )
        return pd.concat(frames)

    def noisy(values):
        return lambda: np.round(np.array(values) * rng.lognormal(0, 0.1, len(years)), 2)

    ages = rng.geometric(0.25, 420) + rng.integers(0, 3, 420)
    zones = rng.choice([NAME["Zone"], "South"], 420)
    shares = {"program": NAME["Log"], "region": [NAME["Zone"], "South"]}
    return {
        "regions": pd.DataFrame(shares | {"year": 2000, "percent": [40, 60]}),
        "gears": pd.DataFrame(shares | {"gear": NAME["Gear"], "percent": 100}),
        "catch": stacked("fleet", ["Line", "Net"], catch=noisy(catch / 2)),
        "index": stacked("series", ["Index", "Log"], index=noisy(biomass), cv=lambda: 0.15),
        "effort": stacked("fleet", ["Line", "Net"], effort=noisy(catch / biomass * 100)),
        "life-history": pd.DataFrame({"parameter": list(LIFE), "value": list(LIFE.values())}),
        "sets": pd.DataFrame(
            {"year": years.repeat(30), "effort": 100, "area": zones}
            | {"catch": rng.poisson(np.repeat(biomass, 30) / np.where(zones == "South", 900, 300))}
        ),
        "fish": pd.DataFrame(
            {"year": years.repeat(30), "age": ages, "region": zones}
            | {"length": np.round(200 * (1 - np.exp(-0.15 * (ages + 2))) + rng.normal(0, 3, 420))}
        ),
    }


@pytest.fixture
def book(make_book, cli, tmp_path):
    for name, table in simulated_tables().items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    book = make_book({})
    book.root = tmp_path / "stock"
    options = ["--name", NAME["Stock"], "--unit", NAME["Unit"], "--factors", "area"]
    options += ["--catch-column", f"{NAME['Line']},{NAME['Net']}"]  # Or "$" would mean money.
    for name in ("catch", "index", "life-history", "sets"):
        options += [f"--{name}", tmp_path / f"{name}.csv"]
    status, printed = cli("new", book.root, *options)
    assert status == 0, printed
    settings = yaml.safe_load(book.read("assessment.yml"))

    def table(name):
        return {"file": f"../{name}.csv", "source": NAME["Log"]}

    settings["catch"] |= {"by_region": table("regions"), "by_gear": table("gears")}
    settings["effort"] = {"table": table("effort")}
    settings["size"] = {"samples": {NAME["Fish"]: {"table": table("fish")}}}
    gear = {"sample": NAME["Fish"], "fleets": [NAME["Line"], NAME["Net"]]}
    gear["indices"] = [NAME["Index"], NAME["Log"], "Survey"]
    settings["selectivity"]["curves"] = {NAME["Gear"]: gear}
    for model in ("production", "state_space", "age_structured", "catch_free"):
        settings[model]["base"]["label"] = NAME["Run"]
    settings["production"]["scenarios"] = {"late": {"label": NAME["Gear"], "bmsy_over_k": 0.6}}
    settings["state_space"]["base"]["sampler"] = {"chains": 2, "draws": 100, "extend": False}
    settings["diagnostics"] = {"peels": 1, "restarts": 0}
    book.write("assessment.yml", yaml.safe_dump(settings, sort_keys=False))
    return book


def misprints(text):
    """Each place where a name begins and does not go on as typed. Lines may break anywhere."""
    joined = re.sub(r"[\s\u200b\u00ad]", "", text).translate(STRAIGHT_QUOTES)
    found = re.finditer(rf"Q(?:{'|'.join(KINDS)})(?!{re.escape(SIGNS)})", joined, re.IGNORECASE)
    return {joined[max(match.start() - 20, 0) : match.end() + 30] for match in found}


def test_every_name_is_printed_as_typed(book):
    book.render(*FORMATS)
    for format in FORMATS:
        text = book.text(format)
        assert misprints(text) == set()
        only_drawn = [] if format == "html" else ["Zone"]  # The web pages show the inputs too.
        assert [kind for kind in KINDS if f"Q{kind}" not in text] == only_drawn
    drawings = "".join(path.read_text("utf-8") for path in book.root.glob("_book/exhibits/*.svg"))
    # Matplotlib notes each text as it drew it, or as it was given if it holds mathematics.
    noted = map(html.unescape, re.findall("<!-- (.*?) -->", drawings, re.DOTALL))
    labels = " ".join(text.replace(r"\$", "$") if is_math_text(text) else text for text in noted)
    assert NAME["Zone"] in labels
    assert misprints(labels) == set()
