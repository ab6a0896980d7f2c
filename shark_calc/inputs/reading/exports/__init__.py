"""The tables of catch and indices that r4ss, VAST and sdmTMB write, as plain long tables."""

from collections.abc import Callable

from shark_calc.inputs.reading.exports import spatial, ss3
from shark_calc.inputs.reading.exports.export import Export
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.numerals import with_plain_numbers
from shark_calc.inputs.settings import Table

# The kind of table, the columns that mark the layout (a|b for either), and its reader.
_LAYOUTS: list[tuple[str, str, Callable[[Export], Sheet]]] = [
    ("catch", "year seas fleetname|name|fleet obs|catch exp", ss3.report_catch),
    ("catch", "year seas|season fleet catch catchse", ss3.data_catch),
    ("indices", "year seas fleetname|name obs exp se calcq", ss3.report_indices),
    ("indices", "year month|seas|season index|fleet obs selog|stderr", ss3.data_indices),
    ("indices", "year estimatemetrictons selog", spatial.vast),
    ("indices", "time|year estimate stderrorforlnestimate", spatial.vast),
    ("indices", "year est lwr upr logest se", spatial.sdmtmb),
]


def from_export(sheet: Sheet, table: Table) -> Sheet:
    """The long table, if the header is that of a known program; otherwise the sheet as it is."""
    headers = [plain(header) for header in sheet.cells]
    chooses_columns = {*map(plain, table.only or ())} & {*headers}
    if chooses_columns or len({*headers}) < len(headers) or "series" in headers:
        return sheet
    for kind, needed, reshape in _LAYOUTS:
        if kind == table.kind and all({*n.split("|")} & {*headers} for n in needed.split()):
            numeric = [h for h in sheet.cells if plain(h) not in ("fleetname", "name", "units")]
            rows = with_plain_numbers(sheet, numeric, [], table.decimal).cells
            return reshape(Export(sheet, rows.set_axis(headers, axis="columns")))
    return sheet
