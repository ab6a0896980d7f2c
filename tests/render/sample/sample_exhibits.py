"""Made-up exhibits, one of each kind that a book can hold."""

import pandas as pd

from shark_calc.exhibits.kinds import FigureExhibit, InlineValue
from shark_calc.exhibits.table import build_table

CATCH = pd.read_csv("data/catch.csv")


def total():
    text = f"{CATCH['catch'].sum():,.1f}"
    return InlineValue(text, "catch/base/total//sum", ["data/catch.csv"], "1630", "reproduced")


def catch_figure(name):
    from shark_calc.exhibits.theme import new_figure, plain_text, year_axis

    figure, (axes,) = new_figure(row_height=2)
    axes.plot(CATCH["year"], CATCH["catch"])
    axes.set(title=plain_text(name), ylabel=r"Catch $C_t$, $\lambda$")
    year_axis(axes)
    return FigureExhibit(figure, f"Catch of {name} peaks at {CATCH['catch'].max():.0f}.", CATCH)


def names_table(name):
    differs = InlineValue("0.25", status="differs", number=0.25)
    rows = [
        {"Group": "Names", "Name": name, ("Fit", "B_{MSY}"): -1.5, ("Fit", "r"): differs},
        {"Group": "Names", "Name": "=SUM(A1)", ("Fit", "B_{MSY}"): 2.5, "See": "@fig-catch"},
    ]
    return build_table(rows, group="Group", notes=[name])


def long_table():
    rows = [
        {"Stage": "Adults" if age > 5 else "Young", "Age": f"Age {age}", "Survivors": 0.95**age}
        for age in range(70)
    ]
    return build_table(rows, group="Stage")


def wide_table():
    runs = [f"Scenario{letter}" for letter in "ABCDEFGHIJKLM"]
    return build_table([{"Quantity": "Biomass"} | dict.fromkeys(runs, 12_345_678)])
