"""A sample's age frequency: read ages where there are any, and an age-length key for the rest."""

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output, results_by_key
from shark_calc.fisheries.size import AgeLengthKey


def run(fish: pd.DataFrame, aged_fish: pd.DataFrame | None, class_width: float) -> Output:
    """The frame `ages` and, if any fish needed it, the `key`."""
    fish = fish.reindex(columns=["length", "age"])
    sources = [fish] if aged_fish is None else [fish, aged_fish]
    pairs = pd.concat([source[["length", "age"]] for source in sources]).dropna()
    read = fish["age"].dropna().to_numpy()
    counts = pd.Series(np.bincount(read.astype(int)), dtype=float)
    frames, warnings = {}, []
    lengths = fish.loc[fish["age"].isna(), "length"].dropna().to_numpy()
    if len(pairs) and lengths.size:
        key = AgeLengthKey.from_aged_fish(
            pairs["length"].to_numpy(), pairs["age"].to_numpy(), class_width
        )
        counts = counts.add(pd.Series(key.age_frequency(lengths)), fill_value=0)
        shares = pd.DataFrame(key.probability, pd.Index(key.classes * class_width, name="length"))
        long = shares.melt(var_name="age", value_name="share", ignore_index=False).reset_index()
        frames["key"] = long[long["share"] > 0].astype({"age": int})
        if uncovered := key.uncovered(lengths):
            warnings.append(
                f"{uncovered} of {lengths.size} fish are in length classes with no aged fish, and "
                'take the ages of the nearest class. Age more fish, or raise "class_width".'
            )
    if left_out := len(fish) - round(counts.sum()):
        warnings.append(
            f"{left_out} fish have no age, nor a length that a key can turn into one. "
            "They are left out of the age frequency."
        )
    counts = counts.loc[: counts[counts > 0].index[-1]]
    frames["ages"] = counts.rename_axis("age").rename("count").reset_index()
    results = results_by_key("fish_at_age", counts.index, counts, unit="fish")
    return Output(results, frames, warnings=warnings)
