"""The one frame that holds all that a figure shows, and that is offered as its CSV."""

from collections.abc import Iterable, Mapping

import pandas as pd


def stack(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Frames one under another, with the columns that name a row first.

    Whole numbers stay whole where another frame lacks their column.

    >>> stack([pd.DataFrame({"year": [2020], "run": "base"}), pd.DataFrame({"level": [0.5]})])
        run  year  level
    0  base  2020    NaN
    1   NaN  <NA>    0.5
    """
    parts = list(frames)
    parts = [part for part in parts if len(part)] or parts
    whole = pd.concat(parts, ignore_index=True)
    for name in whole.columns[whole.isna().any()]:
        if all(part[name].dtype.kind == "i" for part in parts if name in part):
            whole[name] = whole[name].astype("Int64")
    names = [name for name in whole if pd.api.types.infer_dtype(whole[name]) == "string"]
    names.sort(key=lambda name: whole[name].hasnans)
    return whole[[*names, *whole.columns.drop(names)]]


def stack_parts(parts: Mapping[str, pd.DataFrame], name: str = "part") -> pd.DataFrame:
    """The same, with a first column that says which of the `parts` each row belongs to."""
    return stack(part.assign(**{name: key})[[name, *part.columns]] for key, part in parts.items())


def name_limits(frame: pd.DataFrame, level: float) -> pd.DataFrame:
    """`lower` and `upper` become, for a level of 0.8, `lower_80` and `upper_80`."""
    return frame.rename(columns={end: f"{end}_{100 * level:.4g}" for end in ("lower", "upper")})


def name_bins(bins: pd.DataFrame) -> pd.DataFrame:
    """A histogram's `lower` and `upper` are its bins' edges, and no interval."""
    return bins.rename(columns={"lower": "bin_from", "upper": "bin_to"})


def name_densities(bins: pd.DataFrame) -> pd.DataFrame:
    """A model's `densities` frame, with the middle of each bin, at which its prior is drawn."""
    named = name_bins(bins).rename(columns={k: f"{k}_density" for k in ("prior", "posterior")})
    after_edges = list(named.columns).index("bin_to") + 1
    named.insert(after_edges, "bin_middle", (bins["lower"] + bins["upper"]) / 2)
    return named
