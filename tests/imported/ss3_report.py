"""The text of a simulated `Report.sso`. Each function gives one section's rows, as words."""

import re
from itertools import product

import numpy as np

from tests.imported import ss3_stock as sim
from tests.imported.ss3_run import BINS, FLEETS, INDEX_SD, SAMPLE_SIZE, Run

STARTED = "Mon Jan 06 09:00:00 2025"
SIMULATED = "#C simulated for tests: this is no real stock"
_MSY = {None: "find_Fmsy_to_maximize_dead_catch", "spr": "set_Fmsy=Fspr", "btgt": "set_Fmsy=Fbtgt"}
_IN_3_24 = {
    r"\bSSB_(?=\d|Virgin|Initial)": "SPB_",
    r"(SSB|annF|Dead_Catch)_SPR\b": r"\1_SPRtgt",
    "annF_": "Fstd_",
    "Dead_Catch_": "TotYield_",
    "Ret_Catch_": "RetYield_",
    "_unfished": "_Unfished",
    "F_std_report": "F_report",
    "find_Fmsy_to_maximize_dead_catch": "calculate_FMSY",
    "Label Value  StdDev": "LABEL Value  StdDev",
    r"Yr SpawnBio": "year spawn_bio",
    r"\bSexes\b": "Pick_gender",
    r"\bSex\b": "Gender",
    r"\bTime\b": "Yr.S",
    r"\bdead_(bio|num)": r"kill_\1",
    r"\bNsamp_adj\b": "N",
    "Wt_F Mat Mat.Fec Wt_M Fec": "Wt_len_F Mat_len Spawn Wt_len_M Fecundity",
    r"(\de[-+])(\d\d)\b": r"\g<1>0\2",
}


def text_of(run, rows):
    """A row is a line, or its words. Numbers have six digits, as in SS3."""
    text = "".join(
        f"{row if isinstance(row, str) else ' '.join(map(_word, row))}\n" for row in rows
    )
    for new, old in _IN_3_24.items() if run.is_old else ():
        text = re.sub(new, old, text)
    return text


def _word(value):
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def report(run: Run):
    rows = [f"#V{run.version};_safe;_simulated", SIMULATED, "", f"StartTime: {STARTED}"]
    rows += ["Data_File: data.ss", "Control_File: control.ss", ""]
    gradient = run.gradient if run.estimation else 3e-14
    hessian = "41.5 is ln(determinant)." if run.has_hessian else "Not requested."
    rows += [("Convergence_Level:", gradient, "is_final_gradient")]
    rows += ["Hessian: " + ("" if run.is_old else hessian), ""]
    if not run.is_old:
        rows += [*(f"Y {name} report:{n}" for name, (n, _) in SECTIONS.items()), ""]
    for name, (n, section) in SECTIONS.items():
        rows += ["", name if run.is_old else f"{name} report:{n}", *section(run)]
    return text_of(run, rows)


def _definitions(run):
    yield "N_seasons:", run.seasons
    if run.is_old:
        yield "fleet_names: ", *FLEETS
        return
    yield from ("Spawn_timing_in_season: 0", ("N_areas:", run.areas))
    yield from (("Start_year:", sim.FIRST_YEAR), ("End_year:", sim.END_YEAR))
    yield from (("Retro_year:", run.last_year), ("N_sexes:", abs(run.sexes)))
    yield from ("Empirical_wt_at_age(0,1): 0", "N_bio_patterns: 1", ("N_platoons:", run.platoons))
    yield from ("#", "Fleet fleet_type timing area catch_units Fleet_name")
    yield from ((n, 1 if x in sim.SHARES else 3, -1, 1, 1, x) for n, x in enumerate(FLEETS, 1))


def _likelihood(run):
    yield from ("Component logL*Lambda Lambda", ("TOTAL", float(run.objective), "NA"))
    yield from ((name, float(np.sum(part)), "NA") for name, part in run.likelihood.items())
    yield from ("Crash_Pen 0 1", "Laplace_obj_fun(info_only) 12.5 NA", "#", "Fleet:  ALL 1 2 3")
    for short, name in (("Surv", "Survey"), ("Length", "Length_comp"), ("Age", "Age_comp")):
        yield f"{short}_lambda: _ ", *(int(x != 0) for x in run.likelihood[name])
        yield f"{short}_like:", run.likelihood[name].sum(), *run.likelihood[name]


def _parameters(run):
    yield "Num Label Value Active_Cnt  Phase Min Max Init Status Parm_StDev Pr_type Prior Pr_SD"
    values = run.parameters | {sim.R0: run.parameters[sim.R0] + np.log(run.scale)}
    if run.beta is not None:
        values |= {"SR_surv_zfrac": 0.4, "SR_surv_Beta": float(run.beta)}
    for n, (label, value) in enumerate(values.items(), 1):
        lower, upper = {sim.R0: (-10, 30), sim.STEEPNESS: (0.2, 1)}.get(label, (-5, 5))
        is_deviation, prior = label in sim.DEVIATIONS, ["No_prior"]
        prior = ["dev"] if is_deviation else ["Normal", 0.6, 0.1] if "steep" in label else prior
        if label not in run.sds:
            yield n, label, value, "_", -1, lower, upper, value, "NA", "_", *prior
            continue
        status = "HI" if label == run.on_bound else "act" if is_deviation else "OK"
        count, sd = [*run.sds].index(label) + 1, run.sds[label] * run.has_hessian
        upper = value if label == run.on_bound else upper
        yield n, label, value, count, 1, lower, upper, value, status, sd, *prior
    yield from ("#", ("Active_count:", len(run.sds) or 1))


def _derived(run):
    yield from (("F_std_report_basis:", run.f_basis), ("B_ratio_denominator: ", run.b_basis))
    indent = [""] if run.is_old else []
    yield *indent, "Label Value  StdDev (Val-1.0)/Stddev  CumNorm"
    for label, value in run.derived.items():
        ragged = [-1.5, 0.07] if label.startswith("Bratio") else []
        yield *indent, label, 0.0 if run.zeroed else value, run.derived_sds[label], *ragged


def _split(count):
    """Unequal shares, so that no part can pass for the whole or for the mean."""
    return [(n, 2 * n / (count * (count + 1))) for n in range(1, count + 1)]


def _catch(run):
    yield "Fleet Fleet_Name Yr Seas Obs sel_bio dead_bio ret_bio dead_num"
    for n, fleet in enumerate(sim.SHARES, 1):
        if not run.is_old:
            yield n, fleet, "INIT", 1, 9, 9, 9, 9, 9
        numbers = run.stock.caught(fleet).sum(axis=1)
        for year, (season, share) in product(sim.YEARS[:-3], _split(run.seasons)):
            dead, count = share * run.catch[fleet][year], share * numbers[year - sim.FIRST_YEAR]
            yield n, fleet, year, season, 0.9 * dead, 1.2 * dead, dead, 0.9 * dead, count


def _time_series(run):
    """The last season spawns and recruits."""
    yield (
        "Area Yr Era Seas Bio_all Bio_smry SpawnBio Recruit_0",
        *(f"SmryBio_SX:{sex}_GP:1" for sex in range(1, abs(run.sexes) + 1)),
    )
    stock, eras = run.stock, {sim.FIRST_YEAR - 2: "VIRG", sim.FIRST_YEAR - 1: "INIT"}
    by_year = dict.fromkeys(eras, stock.virgin_numbers)
    by_year |= dict(zip(sim.YEARS, stock.numbers, strict=True))
    for (area, share), year in product(_split(run.areas), by_year):
        era, numbers = eras.get(year, "FORE" if year > sim.END_YEAR else "TIME"), by_year[year]
        for season in range(1, run.seasons + 1):
            biomass = share * numbers @ sim.weight(sim.LENGTH) * 0.97 ** (season - 1)
            young = share * stock.spawners(numbers), share * numbers[0]
            young = young if season == run.seasons else ("_", 0)
            by_sex = [0.9 * biomass / abs(run.sexes)] * abs(run.sexes)
            yield area, year, era, season, biomass, 0.9 * biomass, *young, *by_sex


def _kobe(run):
    yield from (f"MSY_basis:_{_MSY[run.proxy]}", "Yr  B/Bmsy  F/Fmsy")
    for year, ratio in run.trajectory["stock_ratio"].items():
        yield year, ratio, "_" if year == sim.FIRST_YEAR else run.derived[f"F_{year}"]


def _recruitment(run):
    stock = run.stock
    yield from ("3 # SR_Function", "Yr SpawnBio exp_recr pred_recr dev era")
    yield "Virg", stock.virgin, stock.virgin_recruits, stock.virgin_recruits, "_", "Virg"
    for year, numbers in zip(sim.YEARS, stock.numbers, strict=True):
        spawners, deviation = stock.spawners(numbers), run.parameters.get(f"Main_RecrDev_{year}")
        last = ("_", "Fixed") if deviation is None else (deviation, "Main")
        yield year, spawners, stock.expected_recruits(spawners), numbers[0], *last


def _indices(run):
    yield "Fleet Fleet_name Yr Seas Time Obs Exp SE Dev SuprPer Use"
    for fleet, year, observed, predicted in run.indices.itertuples(index=False):
        fit = (np.log(observed / predicted), "_", 1) if year <= run.last_year else ("_", "_", -1)
        place = FLEETS.index(fleet) + 1, fleet, year, 1, year + 0.5
        yield *place, observed, predicted, INDEX_SD, *fit


def _samples(run, wanted):
    yield "Fleet Yr Seas Use Nsamp_adj"
    for kind, fleet, year, *_ in run.compositions:
        if kind == wanted:
            use = "_" if year <= run.last_year else "skip"
            yield FLEETS.index(fleet) + 1, year, 1, use, SAMPLE_SIZE


def _morphs(run):
    """Each one's number, sex, and size over that of the middle platoon."""
    sizes = 1 + 0.1 * (np.arange(run.platoons) - run.platoons // 2)
    return [(n, *x) for n, x in enumerate(product(range(1, abs(run.sexes) + 1), sizes), 1)]


def _selectivities():
    return enumerate([*sim.SELECTIVITY.values(), np.ones(len(sim.AGES))], 1)


def _by_length(run):
    yield "Factor Fleet Yr Sex Label ", *(BINS + 12.5)
    for (fleet, at_age), sex in product(_selectivities(), range(1, abs(run.sexes) + 1)):
        at_length = np.interp(BINS + 12.5, sim.LENGTH, at_age)
        for year, share in (
            (sim.FIRST_YEAR - 3, 0.5),
            (sim.FIRST_YEAR, 1),
            (sim.END_YEAR + 1, 0.2),
        ):
            yield "Lsel", fleet, year, sex, f"{year}_{fleet}_Lsel", *share * at_length


def _by_age(run):
    yield "Factor Fleet Yr Seas Sex Morph Label ", *sim.AGES
    for season, (morph, sex, size) in product(range(1, run.seasons + 1), _morphs(run)):
        place = sim.FIRST_YEAR, season, sex, morph
        for fleet, at_age in _selectivities():
            yield "Asel", fleet, *place, "Asel", *np.ones(len(sim.AGES))
            yield "Asel2", fleet, *place, "Asel2", *at_age ** (season / size)
        if sex == 1 and season == run.seasons:
            yield "Fecund", "NA", *place, "Fecund", *size * run.stock.fecundity


def _numbers(run):
    yield "Area Sex Morph Yr Seas Beg/Mid Era", *sim.AGES
    for (area, share), (morph, sex, _) in product(_split(run.areas), _morphs(run)):
        numbers = share * run.stock.virgin_numbers / len(_morphs(run))
        for when, left in (("B", 1), ("M", np.exp(-run.parameters[sim.MORTALITY] / 2))):
            yield area, sex, morph, sim.FIRST_YEAR - 2, 1, when, "VIRG", *left * numbers


def _biology(run):
    yield "GP Bin Len_lo Wt_F Mat Mat*Fec Wt_M Fec"
    for n, length in enumerate(BINS, 1):
        weight, mature = sim.weight(length + 12.5), np.interp(length, sim.LENGTH, sim.MATURITY)
        young = sim.LITTER if run.fecundity == "pups" else weight
        yield 1, n, length, weight, mature, mature * young, weight, young


def _at_age(run):
    yield "Seas Morph Sex int_Age M Len_Beg Wt_Beg Age_Mat Mat*Fecund Mat_F_Natage"
    for season, (morph, sex, size), age in product(range(run.seasons), _morphs(run), sim.AGES):
        length = size * sim.LENGTH[age] + season
        young = size * run.stock.fecundity[age], sim.MATURITY[age]
        sizes = run.parameters[sim.MORTALITY], length, sim.weight(length)
        yield season + 1, morph, sex, age, *sizes, 1, *(young if sex == 1 else (0, 0))


SECTIONS = {
    "DEFINITIONS": (1, _definitions),
    "LIKELIHOOD": (2, _likelihood),
    "PARAMETERS": (5, _parameters),
    "DERIVED_QUANTITIES": (6, _derived),
    "CATCH": (15, _catch),
    "TIME_SERIES": (16, _time_series),
    "Kobe_Plot": (18, _kobe),
    "SPAWN_RECRUIT": (19, _recruitment),
    "INDEX_2": (22, _indices),
    "FIT_LEN_COMPS": (27, lambda run: _samples(run, "LEN")),
    "FIT_AGE_COMPS": (28, lambda run: _samples(run, "AGE")),
    "LEN_SELEX": (31, _by_length),
    "AGE_SELEX": (32, _by_age),
    "NUMBERS_AT_AGE": (35, _numbers),
    "BIOLOGY": (42, _biology),
    "Biology_at_age_in_endyr": (47, _at_age),
    "SELEX_database": (53, lambda run: ["Fleet Yr Kind Sex Bin Selex", " end selex output"]),
}
