"""Exhibits of catch, indices, effort, selectivity and size."""

from shark_calc.exhibits.fisheries.catch import (
    catch_figure,
    catch_in,
    catch_table,
    catch_years,
    conversions_sentence,
    peak_year,
    reports_figure,
    reports_table,
    shares_sentence,
)
from shark_calc.exhibits.fisheries.effort import effort_figure, effort_sources, effort_table
from shark_calc.exhibits.fisheries.indices import (
    index_figure,
    index_table,
    scaled_index_figure,
    trend_sentence,
    trend_table,
)
from shark_calc.exhibits.fisheries.landings import gear_table, landings_figure, region_table
from shark_calc.exhibits.fisheries.positions import position_figure
from shark_calc.exhibits.fisheries.selectivity import (
    links_figure,
    selectivity_figure,
    selectivity_fit_figure,
    selectivity_sources,
    selectivity_table,
    selectivity_uses,
)
from shark_calc.exhibits.fisheries.size import (
    age_figure,
    length_figure,
    mean_size_figure,
    sample_table,
    size_trend_table,
)
from shark_calc.exhibits.words import doubts, listed, span

__all__ = [
    "age_figure",
    "catch_figure",
    "catch_in",
    "catch_table",
    "catch_years",
    "conversions_sentence",
    "doubts",
    "effort_figure",
    "effort_sources",
    "effort_table",
    "gear_table",
    "index_figure",
    "index_table",
    "landings_figure",
    "length_figure",
    "links_figure",
    "listed",
    "mean_size_figure",
    "peak_year",
    "position_figure",
    "region_table",
    "reports_figure",
    "reports_table",
    "sample_table",
    "scaled_index_figure",
    "selectivity_figure",
    "selectivity_fit_figure",
    "selectivity_sources",
    "selectivity_table",
    "selectivity_uses",
    "shares_sentence",
    "size_trend_table",
    "span",
    "trend_sentence",
    "trend_table",
]
