"""A sampled fit in ArviZ's format."""

from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from shark_calc.assessment.fit_tables import evenly_spaced
from shark_calc.errors import AnalysisError

if TYPE_CHECKING:
    from shark_calc.assessment.model_fit import ModelFit


def as_data_tree(fit: "ModelFit") -> xr.DataTree:
    if fit.draws is None or fit.parameters is None or fit.uncertainty == "curvature":
        raise AnalysisError(
            f'The run "{fit.label}" was not sampled, so it has no posterior draws for ArviZ. '
            "Use its `estimates`, or fit it with a sampler."
        )
    chains = fit.parameters["chain"].nunique() if "chain" in fit.parameters else 1
    draws = fit.parameters.drop(columns=["chain", "draw"], errors="ignore")
    # A fixed parameter has no R-hat. A slash would start a new group of the tree.
    estimated = {
        name.replace("/", ":"): (("chain", "draw"), values.to_numpy().reshape(chains, -1))
        for name, values in draws.items()
        if values.nunique() > 1
    }
    places = {"chain": np.arange(chains), "draw": np.arange(len(draws) // chains)}
    origin = {"inference_library": "shark_calc", "sampler": fit.uncertainty}
    paths = fit.draws.set_index(["draw", "year"]).to_xarray().rename(draw="sample")
    rows = evenly_spaced(len(draws), paths.sizes["sample"])
    chain, draw = np.divmod(rows, len(draws) // chains)
    paths = paths.assign_coords(chain=("sample", chain), draw=("sample", draw))
    observed = fit.index_fits.astype({"series": object}).set_index(["series", "year"])["observed"]
    return xr.DataTree.from_dict(
        {
            "posterior": xr.Dataset(estimated, places, origin),
            "trajectory": paths,
            "observed_data": observed.rename("index").to_xarray().to_dataset(),
        }
    )
