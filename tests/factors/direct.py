"""Load histories simulated directly, year by year, sharing nothing with lsdxl: no weights, and every instant kept."""

import math

import numpy as np
from scipy import special

from tests.factors.support import frozen

N = None
LOADS = ["name", "distribution", "bias", "cov", "reversible", "period", "model cov", "interval", "duration", "group"]
D = ["D", "normal", 1, 0.1, "no", N, N, N, N, N]
L = ["L", "lognormal", 0.4395416, 0.4, "no", N, N, N, N, N]
S = ["S", "gumbel", 0.3669499, 0.55, "no", N, N, N, N, N]
W = ["W", "gumbel", 0.4435244, 0.4, "yes", N, N, N, N, N]
E = ["E", "lognormal", 0.2493543, 0.8, "yes", N, N, N, N, N]
APART = ["L", "SL", "WL", "EL"]
"""Each case as its primary load and then its secondary loads. D is permanent in all."""


def changed(load, **cells):
    return [cells.get(key.replace(" ", "_"), cell) for key, cell in zip(LOADS, load, strict=True)]


MODELS = {
    "yearly": ([D, L, S, W, E], APART),
    "heavy snow": ([D, L, S, W, E], ["LS", "SL", "WLS", "ELS"]),
    "cases in a chain": ([D, L, S, W, E], ["LS", "SW", "WE", "EL"]),
    "model factors, heavy tail": (
        [
            changed(D, model_cov=0.05),
            L,
            changed(S, model_cov=0.15),
            changed(W, model_cov=0.25),
            changed(E, distribution="frechet", bias=0.15),
        ],
        APART,
    ),
    "50-year maxima, sustained live load": (
        [
            D,
            changed(L, distribution="gumbel", bias=0.74, cov=0.26, period=50, interval=5),
            changed(S, bias=1.2, cov=0.2, period=50),
            W,
            E,
        ],
        ["LSW", "SLW", "WLS", "EL"],
    ),
    "alternatives": ([D, changed(L, interval=7), S, changed(W, group="H"), changed(E, group="H")], APART),
    "snow lies a month": ([D, L, changed(S, duration=1 / 12), W, E], APART),
    "two durations": ([D, L, changed(S, duration=1 / 4), changed(W, duration=1 / 52), E], ["L", "SL", "WLS", "EL"]),
    "monthly snow and wind": (
        [D, changed(L, interval=5), changed(S, interval=1 / 12), changed(W, interval=1 / 12), E],
        APART,
    ),
}


def tables(model, members, years=50):
    """LSD_LIFETIME's arguments. A member is its five forces, its mean resistance and that resistance's COV."""
    loads, cases = MODELS[model]
    roles = [["primary" if x == case[0] else "secondary" if x in case else N for x in "LSWE"] for case in cases]
    return (
        [
            ["name", "material", *"DLSWE", "resistance"],
            *([f"M{i}", f"m{i}", *row[:6]] for i, row in enumerate(members)),
        ],
        [["alternative" if key == "group" else key for key in LOADS], *loads],
        [
            ["name", "limit state", "beta_t", "years", *"DLSWE"],
            *([case, "ultimate", 2.5, years, "permanent", *row] for case, row in zip(cases, roles, strict=True)),
        ],
        [["name", "bias", "cov"], *([f"m{i}", 1, row[6]] for i, row in enumerate(members))],
    )


def _highest_demands(model, forces, count, years, rng):
    rows, cases = MODELS[model]
    (dead, *_), loads = rows, {row[0]: dict(zip(LOADS, row, strict=True)) for row in rows[1:]}
    factor = {row[0]: frozen("lognormal", 1, row[6]).rvs(count, random_state=rng) if row[6] else 1 for row in rows}
    permanent = factor["D"] * frozen(*dead[1:4]).rvs(count, random_state=rng)
    timed = [name for name, load in loads.items() if load["duration"] or (load["interval"] or 1) < 1]
    steps = max(round(1 / (load["interval"] or 1)) for load in loads.values())
    highest, pulses = np.zeros((len(forces), count)), {}
    for year in range(years):
        peak = dict(zip(loads, rng.random((len(loads), count)), strict=True))
        times = np.array([*(peak.values() if timed else ()), *(np.full(count, k / steps) for k in range(steps))])
        now, chances = {}, {}
        for name, load in loads.items():
            interval, period = load["interval"] or 1, load["period"] or 1
            if year % max(interval, 1) == 0:
                chance = chances.setdefault(load["group"] or name, rng.random((max(round(1 / interval), 1), count)))
                with np.errstate(under="ignore"):
                    value = frozen(load["distribution"], load["bias"], load["cov"]).ppf(
                        chance ** max(period / interval, 1)
                    )
                pulses[name] = np.maximum(value, 0) * factor[name]
            now[name] = np.take_along_axis(
                pulses[name], (times * len(pulses[name]) + 1e-9).astype(int) % len(pulses[name]), 0
            )
            if load["duration"]:
                now[name] = now[name] * ((times - peak[name]) % 1 < load["duration"])
        for case in cases:
            meets = now[case[0]] > 0 if case[0] in timed else times == peak[case[0]]
            acting = np.array([now[x] if x in case else now[x] * (meets & (x in timed)) for x in loads])
            for sense in (1, -1):
                effects = np.where(
                    [load["reversible"] == "yes" for load in loads.values()],
                    np.abs(forces[:, 1:]),
                    np.maximum(sense * forces[:, 1:], 0),
                )
                demand = np.tensordot(effects, acting, 1).max(axis=1) + np.outer(sense * forces[:, 0], permanent)
                np.maximum(highest, demand, out=highest)
    return highest


def simulated_beta(model, members, count, years=50, seed=0):
    """Each member's lifetime β and its standard error."""
    rng, members, chances = np.random.default_rng(seed), np.array(members, dtype=float), []
    log_sd = np.sqrt(np.log1p(members[:, 6:] ** 2))
    for _ in range(math.ceil(count / 2000)):
        demand = np.maximum(_highest_demands(model, members[:, :5], 2000, years, rng), 1e-9)
        chances.append(special.ndtr((np.log(demand / members[:, 5:6]) + log_sd**2 / 2) / log_sd).mean(axis=1))
    beta = -special.ndtri(np.mean(chances, axis=0))
    return beta, np.std(chances, axis=0, ddof=1) / math.sqrt(len(chances)) * math.sqrt(2 * math.pi) * np.exp(
        beta**2 / 2
    )


def beta_by_quadrature(forces, mean_r, cov_r, snow_lies=0.0):
    """Of the model 'yearly', for positive forces. The snow's peak may lie for a part of the year."""
    u = np.linspace(-9, 9, 145)
    weight = np.exp(-u * u / 2) / np.exp(-u * u / 2).sum()
    log_sd = math.sqrt(math.log1p(cov_r**2))
    margin = np.subtract.outer(mean_r * np.exp(log_sd * u - log_sd**2 / 2), forces[0] * (1 + 0.1 * u))
    x = np.linspace(-max(forces), margin.max(), 1500)
    live, snow, wind, quake = (
        frozen(load[1], force * load[2], load[3]) for load, force in zip((L, S, W, E), forces[1:], strict=True)
    )
    at = special.ndtr(-u)
    # the chance that a year's snow, wind or earthquake exceeds x, for each depth of snow
    edges = np.linspace(0, snow.isf(1e-18), 400)
    shares, rest = -np.diff(snow.sf(edges), prepend=1), np.subtract.outer(x, np.maximum(edges - edges[1] / 2, 0))
    one, other = (snow_lies * load.sf(rest) + (1 - snow_lies) * load.sf(x)[:, None] for load in (wind, quake))
    exceeded = snow.sf(x) + ((one + other - one * other) * (rest > 0)) @ shares
    yearly = np.interp(np.subtract.outer(x, live.isf(at)), x, np.log(np.maximum(exceeded, 1e-300)))
    chance = np.minimum(np.exp(yearly) @ weight, 1 - 1e-16)
    return -special.ndtri(weight @ np.exp(np.interp(margin, x, np.log(-np.expm1(50 * np.log1p(-chance))))) @ weight)
