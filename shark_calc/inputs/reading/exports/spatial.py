"""The indices of two spatial models: VAST's Index.csv and Table_for_SS3.csv, and sdmTMB's."""

import pandas as pd

from shark_calc.inputs.reading.exports.export import Export
from shark_calc.inputs.reading.layout import Sheet


def vast(export: Export) -> Sheet:
    index = export.first("estimatemetrictons", "estimate")
    error = export.first("selog", "stderrorforlnestimate")
    is_zero = pd.to_numeric(export.rows[index], errors="coerce") == 0
    export.leave_out(is_zero, "years for which VAST gives 0, having no samples or no catch")
    labels = [n for n in ("category", "fleet", "stratum") if n in export.rows]
    labels = [name for name in labels if export.rows[name].nunique() > 1]
    series = pd.Series("" if labels else "Index", export.rows.index)
    for name in labels:
        texts = export.rows[name]
        series += " " + texts.mask(texts.str.isdecimal(), f"{name.capitalize()} " + texts)
    if labels:
        export.warn(
            f"each {' and '.join(labels)} is fitted as an index. If one includes others, or is "
            'another species, choose among them with the table\'s "only" (--series in `new`).'
        )
    sources = {"year": export.first("year", "time"), "index": index, "se_log": error}
    sources |= dict(zip(("series", "stratum"), labels, strict=False))
    return export.as_indices("VAST's index", series.str.strip(), sources)


def sdmtmb(export: Export) -> Sheet:
    sources = {"year": "year", "index": "est", "se_log": "se"}
    return export.as_indices("sdmTMB's index", pd.Series("Index", export.rows.index), sources)
