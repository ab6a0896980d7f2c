"""Small simulated fits, laid out as JABBA's and SPiCT's saved R objects are.

Neither program made them. Both describe one Schaefer stock, with invented uncertainty around it.
"""

import gzip
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from rdata.conversion import convert_python_to_r_data
from rdata.conversion.to_r import DEFAULT_CLASS_MAP
from rdata.unparser import unparse_data
from scipy.signal import lfilter

from shark_calc.inputs.programs.jabba_order import r_random_words, r_shuffle
from shark_calc.inputs.programs.run_files import MAIN, RunFiles

K, R = 10_000.0, 0.3
BMSY, FMSY, MSY = K / 2, R / 2, R * K / 4
YEARS = np.arange(2000, 2020)
CATCH = np.interp(YEARS, [2000, 2010, 2019], [400, 1300, 800]).round()
INDICES = {"Longline": (0.001, YEARS[2:]), "Survey": (0.02, YEARS[8::2])}
INDEX_SD = 0.15
CHAINS = 2
STEPS = 4  # SPiCT's time steps in a year.
STOCHASTIC = {"MSY": 0.96, "Bmsy": 0.97, "Fmsy": 0.99}  # Over the deterministic points.


def biomass(catch=CATCH, start=0.9 * K):
    """At the start of each year, and of the one after the last."""
    path = [start]
    for taken in catch:
        path.append(path[-1] + R * path[-1] * (1 - path[-1] / K) - taken)
    return np.array(path)


def observed_index(name):
    q, years = INDICES[name]
    noise = np.random.default_rng(len(name)).normal(0, INDEX_SD, len(years))
    return q * biomass()[years - YEARS[0]] * np.exp(noise)


@dataclass
class WithAttributes:
    value: object
    attributes: dict


def _convert(data, converter):
    converted = converter.convert_to_r_object(data.value)
    converted.attributes = converter.convert_to_r_attributes(data.attributes)
    converted.info.attributes = True
    return converted


def serialized(value, file_type="rds", file_format="xdr"):
    """What R would write, uncompressed. A workspace ("rda") is a dict of objects."""
    constructors = {**DEFAULT_CLASS_MAP, WithAttributes: _convert}
    data = convert_python_to_r_data(value, constructor_dict=constructors, file_type=file_type)
    return unparse_data(data, file_format=file_format, file_type=file_type)


def save(path, fit, name="fit"):
    """As `saveRDS` would if the path ends in .rds, and otherwise as `save` would."""
    path = Path(path)
    content = serialized(fit) if path.suffix == ".rds" else serialized({name: fit}, "rda")
    content = content.replace(serialized(_TMB_MARK)[-24:], _tmb_object())
    path.write_bytes(gzip.compress(content, compresslevel=1, mtime=0))
    return path


def run_files(program, path):
    return RunFiles(program, path.parent, {MAIN: path.name})


def ints(*values):
    return struct.pack(f">{len(values)}i", *values)


def r_string(text):
    return ints(0x40009, len(text)) + text.encode()


_TMB_MARK = np.array([1234.5, 6789.5])


def _tmb_object():
    """A compiled function whose environment holds a pointer and raw bytes, in R's own format."""
    null, global_environment = ints(254), ints(253)
    pointer, raw = ints(22) + null + null, ints(24, 3) + b"abc"
    environment = ints(4, 0) + global_environment + null + ints(19, 2) + pointer + raw + null
    call = ints(244, 0, 6) + null + ints(0, 1) + r_string("f") + ints(0) + null
    byte_code = ints(21, 1) + ints(13, 2, 12, 1) + ints(2) + call + ints(243, 0)
    return ints(0x403) + environment + null + byte_code


def named(values):
    """An R vector in which a name may have several values."""
    parts = {name: np.atleast_1d(x).astype(float) for name, x in values.items()}
    names = np.repeat([*parts], [len(x) for x in parts.values()])
    return WithAttributes(np.concatenate([*parts.values()]), {"names": names})


def _array(values, *axes):
    names = [None if axis is None else np.array(axis).astype(str) for axis in axes]
    return WithAttributes(values.ravel("F"), {"dim": np.array(values.shape), "dimnames": names})


def _frame(columns, rows):
    attributes = {"names": np.array([*columns]), "row.names": np.array(rows)}
    return WithAttributes([*columns.values()], attributes | {"class": "data.frame"})


def _summary(draws):
    return np.quantile(draws, [0.5, 0.025, 0.975], axis=0)


def jabba_posterior(size=1600, chain_gap=0.0):
    """Draws chain by chain. `chain_gap` is how far apart the chains' log K are stuck."""
    rng = np.random.default_rng(1)

    def around(centre, log_sd, *shape):
        noise = lfilter([0.954], [1, -0.3], rng.standard_normal((size, *shape)), axis=0)
        return centre * np.exp(log_sd * noise)

    k = around(K, 0.15) * np.exp(chain_gap * (np.arange(size) * CHAINS // size - 0.5))
    r, depletion = around(R, 0.2), around(biomass()[:-1] / K, 0.12, len(YEARS))
    stock = depletion * k[:, None]
    return {
        "K": k,
        "r": r,
        "m": np.full(size, 2.0),
        "psi": around(0.9, 0.05),
        **{f"q.{i}": around(q, 0.15) for i, (q, _) in enumerate(INDICES.values(), 1)},
        "sigma2": around(0.0025, 0.4),
        "B": stock,
        "F": CATCH / stock,
        "BBmsy": 2 * depletion,
        "FFmsy": CATCH / stock / (r[:, None] / 2),
        "BB0": depletion,
    }


def jabba_fit(posterior=None, seed=123, catch_options=(600, 900), peels=0):
    """As `fit_jabba` returns it, with the draws shuffled after `set.seed(seed)`."""
    posterior = posterior or jabba_posterior()
    size = len(posterior["K"])
    shuffle = r_shuffle(size, r_random_words(seed, 6 * size + 100)[25:])
    draws = {name: x[shuffle] for name, x in posterior.items()}
    pars = {name: x for name, x in draws.items() if x.ndim == 1}
    yearly = {name: x for name, x in draws.items() if x.ndim == 2}
    median, lower, upper = _summary(np.column_stack([*pars.values()]))
    cpue = pd.DataFrame(
        {name: pd.Series(observed_index(name), years) for name, (_, years) in INDICES.items()}
    ).reindex(YEARS)
    diags = cpue.melt(ignore_index=False).dropna()
    q = diags["variable"].map({name: q for name, (q, _) in INDICES.items()}).to_numpy()
    errors = np.ones((len(YEARS), 2, len(INDICES))) * [INDEX_SD, 2 * INDEX_SD]
    fmsy, bmsy = draws["r"] / 2, draws["K"] / 2
    blocks = [(YEARS, yearly["BBmsy"], yearly["FFmsy"])]
    for catch in catch_options:
        ahead = biomass([catch] * 2, biomass()[-1]) / biomass()[-2] * yearly["B"][:, -1:]
        stock, fishing = ahead / bmsy[:, None], catch / ahead / fmsy[:, None]
        blocks.append((YEARS[-1:], yearly["BBmsy"][:, -1:], yearly["FFmsy"][:, -1:]))
        blocks.append((YEARS[-1] + np.arange(1, 4), stock, fishing))
    years, stock, fishing = (np.hstack(part) for part in zip(*blocks, strict=True))
    return {
        "assessment": "Simulated",
        "scenario": "Base",
        "settings": {
            "K.pr": np.array([12_000, 0.5]),
            "r.pr": np.array([0.25, 0.3]),
            "psi.pr": np.array([18.0, 2.0]),
            "psi.dist": "beta",
            "igamma": np.array([4, 0.01]),
            "b.pr": np.array([0.5, 0.1, 0, 0]),
            "sigma.fixed": 0.0,
            "sigma.est": True,
            "nq": len(INDICES),
            "nvar": len(INDICES),
            "model.type": "Schaefer",
            "CatchOnly": False,
            "catch.metric": "(t)",
            "projection": bool(catch_options),
            "pyrs": 3,
            "TAC": np.tile(np.array(catch_options, float), (3, 1)),
            "mcmc": {"ni": 1000 + 5 * size // CHAINS, "nt": 5, "nb": 1000, "nc": CHAINS},
        },
        "inputseries": {
            "cpue": {"Year": YEARS, **{name: x.to_numpy() for name, x in cpue.items()}},
            "catch": {"Year": YEARS, "Longline": 0.75 * CATCH, "Gillnet": 0.25 * CATCH},
        },
        "pars": _frame({"Median": median, "LCI": lower, "UCI": upper}, [*pars]),
        "yr": YEARS,
        "catch": CATCH,
        "cpue.ppd": _array(errors, YEARS, ["mu", "obserror"], [*INDICES]),
        "timeseries": _array(
            np.stack([_summary(x).T for x in yearly.values()], axis=2),
            YEARS,
            ["mu", "lci", "uci"],
            [*yearly],
        ),
        "diags": {
            "name": diags["variable"].to_numpy(str),
            "year": diags.index.to_numpy(),
            "obs": diags["value"].to_numpy(),
            "hat": q * biomass()[diags.index - YEARS[0]],
            "retro.peels": np.full(len(diags), peels),
        },
        "pars_posterior": pars,
        "refpts_posterior": {"Fmsy": fmsy, "Bmsy": bmsy, "MSY": fmsy * bmsy},
        "kobe": {"stock": yearly["BBmsy"][:, -1], "harvest": yearly["FFmsy"][:, -1]},
        "kbtrj": {
            "year": np.repeat(years, size),
            "iter": np.tile(np.arange(1, size + 1), len(years)),
            "stock": stock.ravel("F"),
            "harvest": fishing.ravel("F"),
        },
    }


def write_jabba(path):
    return save(path, jabba_fit(), "jabba")


SPICT_TIME = YEARS[0] + np.arange((len(YEARS) + 1) * STEPS + 1) / STEPS
# The SDs of independent errors in log K, log MSY and each step's log B/K and log catch.
K_SD, MSY_SD, STATE_SD, CATCH_SD = 0.2, 0.08, 0.12, 0.05


def spict_fit(msytype="s", stochastic=STOCHASTIC, season=None):
    """As `fit.spict` returns it. `season` multiplies F in each step of a year."""
    time, steps = SPICT_TIME, len(SPICT_TIME)
    catch = np.append(CATCH, [CATCH[-1]] * 2)
    stock = np.interp(time, YEARS[0] + np.arange(len(catch) + 1), biomass(catch))
    fishing = catch[(time - YEARS[0]).astype(int)] / stock
    # Each quantity is a row: its log, then its slope on each independent error.
    errors = np.diag([1, K_SD, MSY_SD, *[STATE_SD] * steps, *[CATCH_SD] * steps])
    one, state, noise = errors[0], errors[3 : 3 + steps], errors[3 + steps :]

    def logs(values):
        with np.errstate(invalid="ignore"):
            return np.where(one > 0, np.log(np.atleast_1d(values))[:, None], 0)

    log_k, log_m = logs(K) + errors[1], logs(MSY) + errors[2]
    log_b, log_f = logs(stock) + errors[1] + state, logs(fishing) - errors[1] - state + noise
    log_fs = log_f + logs(np.resize(season or 1.0, steps))
    rows = {"logMSYd": log_m, "logBmsyd": log_k - logs(2), "logFmsyd": log_m - log_k + logs(2)}
    rows |= {f"log{name}s": rows[f"log{name}d"] + logs(x) for name, x in stochastic.items()}
    rows |= {
        "K": K * (one + errors[1:2]),
        "logr": log_m - log_k + logs(4),
        "logBBmsy": log_b - rows[f"logBmsy{msytype}"],
        "logFFmsy": log_fs - rows[f"logFmsy{msytype}"],
        "logFs": log_fs,
        "logFnotS": log_f,
        "logFFmsynotS": log_f - rows[f"logFmsy{msytype}"],
        "logCpred": logs(catch[:-1]) + noise[:-1:STEPS],
    }
    slopes = np.vstack([*rows.values()])[:, 1:]
    index_times = [years + 0.5 for _, years in INDICES.values()]
    series = np.repeat([1, 2], [len(x) for x in index_times])
    fixed = {
        "logm": np.log(MSY),
        "logK": np.log(K),
        "logq": np.log([q for q, _ in INDICES.values()]),
        "logsdb": np.log(0.05),
        "logsdf": np.log(0.2),
        "logsdi": np.log([INDEX_SD, 2 * INDEX_SD]),
        "logsdc": np.log(CATCH_SD),
    }
    states = {"logF": log_f[:, 0], "logB": log_b[:, 0]}
    points = {"MSY": MSY, "Bmsy": BMSY, "Fmsy": FMSY}
    return {
        "value": named({name: x[:, 0] for name, x in rows.items()}),
        "sd": np.linalg.norm(slopes, axis=1),
        "cov": slopes @ slopes.T,
        "par.fixed": named(fixed),
        "cov.fixed": np.diag([MSY_SD, K_SD, *[0.2] * 7]) ** 2,
        "pdHess": True,
        "par.random": named(states),
        "diag.cov.random": (np.vstack([log_f, log_b])[:, 1:] ** 2).sum(axis=1),
        "inp": {
            "obsC": CATCH,
            "timeC": YEARS,
            "dtc": np.ones(len(YEARS)),
            "obsI": {name: observed_index(name) for name in INDICES},
            "timeI": index_times,
            "obsIin": np.concatenate([observed_index(name) for name in INDICES]),
            "stdevfacIin": np.ones(len(series)),
            "iiin": np.searchsorted(time, np.concatenate(index_times)) + 1,
            "iqin": series,
            "isdiin": series,
            "time": time,
            "dteuler": 1 / STEPS,
            "indlastobs": len(YEARS) * STEPS,
            "timeCpred": np.append(YEARS, YEARS[-1] + 1),
            "dtcp": np.ones(len(YEARS) + 1),
            "msytype": msytype,
            "seasontype": 1 if season else 0,
            "nseasons": STEPS if season else 1,
            "priors": {
                "logr": np.array([np.log(0.25), 0.3, 1]),
                "logK": np.array([9, 0.2, 0]),
                "logsdi": [np.array([np.log(0.2), 0.5, 1]), np.array([0, 1.0, 0])],
            },
        },
        "opt": {
            "par": named(fixed),
            "objective": 12.5,
            "convergence": 0,
            "message": "relative convergence (4)",
            "gr": np.full(9, 1e-6),
        },
        "pl": fixed | states | {"logn": np.log(2)},
        "report": {x: y * (stochastic[x] if msytype == "s" else 1) for x, y in points.items()},
        "spict.version": "spict_v1.3.9",
        "obj": {"fn": _TMB_MARK},
    }


def write_spict(path):
    return save(path, spict_fit())
