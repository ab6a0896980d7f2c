"""The settings that acted on a run, for `ModelFit.settings`."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from shark_calc.assessment.fit_tables import SettingRow
from shark_calc.inputs.settings import Section

_NOT_SETTINGS = ("label", "priors")


def setting_rows(
    section: Section,
    worked_out: Mapping[str, Any] | None = None,
    left_out: Collection[str] = (),
    prefix: str = "",
) -> Iterator[SettingRow]:
    """Each dotted key that has a value, defaults included.

    `worked_out` has the values that the run took from its data in place of those written.
    `left_out` names the priors, and the settings that had no effect.
    """
    for name, written in section:
        if (key := prefix + name) in (*_NOT_SETTINGS, *left_out):
            continue
        if isinstance(written, Section):
            yield from setting_rows(written, worked_out, left_out, f"{key}.")
        elif (value := (worked_out or {}).get(key, written)) not in (None, [], {}):
            is_stated = written is not None and name in section.model_fields_set
            yield SettingRow(key, value, "Stated" if is_stated else "Default")
