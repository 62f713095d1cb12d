"""Loads as standards and engineers state them, against SciPy's distributions and plain quadrature."""

import math

import numpy as np
import pytest
from scipy import optimize, special, stats

from lsdxl import LsdError
from lsdxl.cells import BETA_FORM, LSD_BETA, LSD_DESIGN, LSD_FACTORS, LSD_GAMMA, LSD_LOAD_TABLE, LSD_PHI
from tests.factors.support import beta_against, combined, frozen, maximum_at, nodes


def table(*rows):
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key) for key in header] for row in rows)]


def through(family, *points):
    """The family(a, b) that has these two values at these return periods."""
    found = optimize.fsolve(
        lambda p: [family(*np.exp(p)).isf(1 / years) - x for years, x in points], [-1, -1], xtol=1e-12
    )
    return family(*np.exp(found))


def frechet(k, years):
    return stats.invweibull(k, scale=1 / stats.invweibull(k).isf(1 / years))


def gev(shape, mean, sd):
    scale = sd / stats.genextreme(-shape).std()
    return stats.genextreme(-shape, mean - scale * stats.genextreme(-shape).mean(), scale)


def without_zeros(kind, mean, cov, zeros):
    return frozen(kind, mean / (1 - zeros), math.sqrt((1 + cov**2) * (1 - zeros) - 1))


def by_nominal(kind, cov, p):
    return frozen(kind, 1 / frozen(kind, 1, cov).ppf(p), cov)


TWO = {"return period": 50, "second return period": 500}
GUMBEL = {"distribution": "gumbel", "bias": 0.4, "cov": 0.5}
# the cells of a load whose nominal is 120; then its annual maximum ÷ nominal, and what else the quadrature needs
STATED = {
    "return period": (
        {"distribution": "gumbel", "return period": 100, "cov": 0.5},
        by_nominal("gumbel", 0.5, 0.99),
        {},
    ),
    "fractile": ({"distribution": "gamma", "fractile": 0.98, "cov": 0.6}, by_nominal("gamma", 0.6, 0.98), {}),
    "two Gumbel values": (
        {"distribution": "gumbel", **TWO, "ratio": 1.4},
        through(stats.gumbel_r, (50, 1), (500, 1.4)),
        {},
    ),
    "two lognormal values": (
        {"distribution": "lognormal", "50-year value": 100, "500年再現期待値": 160},
        through(lambda s, scale: stats.lognorm(s, scale=scale), (50, 100 / 120), (500, 160 / 120)),
        {},
    ),
    "two values, no variance": (
        {"distribution": "frechet", **TWO, "ratio": 4},
        frechet(math.log(math.log(0.98) / math.log(0.998)) / math.log(4), 50),
        {},
    ),
    "slope": ({"distribution": "frechet", "return period": 475, "hazard slope": 3}, frechet(3, 475), {}),
    "exponent": (
        {"distribution": "frechet", "return period": 100, "hazard exponent": 0.54},
        frechet(1 / 0.54, 100),
        {},
    ),
    "steep hazard and model factor": (
        {"distribution": "frechet", "return period": 100, "hazard slope": 1.3, "model cov": 0.4},
        frechet(1.3, 100),
        {"model": (1, 0.4)},
    ),
    "50-year maximum": (
        {"distribution": "gumbel", "bias": 0.78, "cov": 0.37, "period": 50},
        frozen("gumbel", 0.78, 0.37),
        {"per year": 1 / 50},
    ),
    "50-year maximum by its return period": (
        {"distribution": "lognormal", "return period": 50, "cov": 0.2, "period": "50 years"},
        by_nominal("lognormal", 0.2, 0.98**50),
        {"per year": 1 / 50},
    ),
    "model factor": (
        GUMBEL | {"model bias": 0.9, "model cov": 0.25},
        frozen("gumbel", 0.4, 0.5),
        {"model": (0.9, 0.25)},
    ),
    "narrow model factor": (GUMBEL | {"model cov": 0.01}, frozen("gumbel", 0.4, 0.5), {"model": (1, 0.01)}),
    "model factor alone": (
        {"distribution": "normal", "bias": 1, "cov": 0.01, "model cov": 0.3},
        frozen("normal", 1, 0.01),
        {"model": (1, 0.3)},
    ),
    "shift": (
        {"distribution": "lognormal", "mean": 60, "sd": 18, "shift": 36},
        stats.lognorm(math.sqrt(math.log1p(0.75**2)), 0.3, 0.2 / 1.25),
        {},
    ),
    "GEV": ({"distribution": "gev (shape=0.15)", "bias": 0.4, "cov": 0.5}, gev(0.15, 0.4, 0.2), {}),
    "bounded GEV": ({"distribution": "gev", "shape": -0.2, "bias": 0.4, "cov": 0.5}, gev(-0.2, 0.4, 0.2), {}),
    "truncation": (
        {"distribution": "normal", "bias": 0.5, "cov": 0.5, "min": 0, "max": 120},
        stats.truncnorm(-2, 2, 0.5, 0.25),
        {},
    ),
    "truncation and model factor": (
        {"distribution": "normal", "bias": 0.5, "cov": 0.5, "min": 0, "max": 120, "model cov": 0.1},
        stats.truncnorm(-2, 2, 0.5, 0.25),
        {"model": (1, 0.1)},
    ),
    "some zeros": (
        {"distribution": "gamma (zeros=0.25)", "bias": 0.2, "cov": 1.3},
        without_zeros("gamma", 0.2, 1.3, 0.25),
        {"zeros": 0.25},
    ),
    "mostly zeros": (
        {"distribution": "weibull", "zeros": 0.7, "bias": 0.15, "cov": 1.7},
        without_zeros("weibull", 0.15, 1.7, 0.7),
        {"zeros": 0.7},
    ),
    "zeros and model factor": (
        {"distribution": "lognormal", "zeros": 0.4, "bias": 0.25, "cov": 1.0, "model cov": 0.15},
        without_zeros("lognormal", 0.25, 1.0, 0.4),
        {"zeros": 0.4, "model": (1, 0.15)},
    ),
}
DEAD = {"name": "D", "distribution": "normal", "nominal": 100, "bias": 1, "cov": 0.1, "role": "permanent"}
LIVE = {"name": "L", "distribution": "lognormal", "nominal": 60, "bias": 0.45, "cov": 0.4}
ROLES = {"primary": "secondary", "secondary": "primary"}


def loads(cells, role="primary"):
    return table(DEAD, LIVE | {"role": ROLES[role]}, {"name": "Q", "nominal": 120, "role": role} | cells)


def total(annual, more, role):
    (u, weight), (fine, fine_weight) = nodes(), nodes(3201)
    years = {"primary": 50, "secondary": 1}
    load = 120 * maximum_at(annual, years[role] * more.get("per year", 1), fine, more.get("zeros", 0)), fine_weight
    if "model" in more:
        load = combined(np.multiply, load, (maximum_at(frozen("lognormal", *more["model"]), 1, u), weight), 100)
    live = 60 * maximum_at(frozen("lognormal", 0.45, 0.4), years[ROLES[role]], u), weight
    return combined(np.add, combined(np.add, (100 + 10 * u, weight), live, 100), load, 100)


def worked(*args, **named):
    return {row[0]: row[1:] for row in LSD_FACTORS(*args, **named)}


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("way", STATED)
def test_exact_meets_the_target_of_an_independent_quadrature(way, role):
    cells, annual, more = STATED[way]
    summed = total(annual, more, role)
    for target, cov_r in ((0.5, 0.05), (2.5, 0.1), (4.7, 0.2)):
        required = worked(loads(cells, role), target, cov_r, method="exact")["required_rn"][0]
        assert beta_against(summed, required, cov_r) == pytest.approx(target, abs=0.002)
        assert LSD_BETA(loads(cells, role), 1.2 * required, cov_r) == pytest.approx(
            beta_against(summed, 1.2 * required, cov_r), abs=0.002
        )


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("way", [way for way in STATED if "model" not in STATED[way][2]])
def test_form_finds_the_highest_demand_on_the_sphere(way, role):
    cells, annual, more = STATED[way]
    u = np.linspace(0, 3, 1501)
    load = 120 * maximum_at(annual, (50 if role == "primary" else 1) * more.get("per year", 1), u, more.get("zeros", 0))
    log_sd = math.sqrt(math.log1p(0.15**2))
    highest = (load * np.exp(log_sd * np.sqrt(9 - u * u) + log_sd**2 / 2)).max()
    alone = table({"name": "Q", "nominal": 120, "role": "primary"} | cells)
    found = worked(alone, 3, 0.15, years=50 if role == "primary" else 1, method="form")["required_rn"][0]
    assert found == pytest.approx(highest, rel=5e-4)


def test_form_takes_a_model_factor_as_a_variable_of_its_own():
    wind = {"name": "W", "nominal": 120, "role": "primary", "model bias": 0.9, "model cov": 0.25} | GUMBEL
    required = worked(table(DEAD, wind), 3.8, 0.15, years=1, method="form")["required_rn"][0]
    variables = [["name", "distribution", "mean", "cov"], ["R", "lognormal", required, 0.15], ["G", "normal", 100, 0.1]]
    variables += [["t", "lognormal", 0.9, 0.25], ["W", "gumbel", 48, 0.5]]
    assert BETA_FORM("R-G-t*W", variables) == pytest.approx(3.8, abs=1e-3)


@pytest.mark.parametrize("way", STATED)
def test_the_practical_method_takes_a_load_in_full_or_not_at_all(way):
    given = loads(STATED[way][0])
    found = worked(given, 2.5, 0.15)
    if way in ("return period", "two Gumbel values", "two lognormal values", "slope"):
        assert found["method"][0] == "improved"
        return
    assert found["method"][0] == "exact"
    assert LSD_PHI(given, 2.5, 0.15) == LSD_PHI(given, 2.5, 0.15, method="exact")
    with pytest.raises(LsdError, match=r"Q: the method 'aij'.*'exact'"):
        LSD_PHI(given, 2.5, 0.15, method="aij")


@pytest.mark.parametrize(
    ("args", "why"),
    [
        ({"beta_t": 3.8}, "target β of 1 to 3"),
        ({"years": 30}, "only 1 or 50 years"),
        ({"loads": loads(GUMBEL | {"cov": 1.2})}, "COV up to 1"),
        ({"loads": table(DEAD | {"nominal": -20}, LIVE | {"role": "primary"})}, "D counteracts"),
    ],
)
def test_with_no_method_named_exact_stands_in_and_the_table_says_why(args, why):
    args = {"loads": loads(GUMBEL), "beta_t": 2.5, "cov_r": 0.15} | args
    for formula in (LSD_PHI, LSD_GAMMA):
        assert formula(**args) == formula(**args, method="exact") == formula(**args, method="自動")
    assert any(why in str(row[1]) and "'exact' was used" in row[1] for row in LSD_FACTORS(**args))


def test_each_row_of_effects_gets_the_method_that_covers_it_and_a_total_gets_none():
    given = table(DEAD, LIVE | {"role": "primary"})
    rows = [["member", "Dead", "積載荷重"], ["G1", 100, 60], ["G2", -20, 60], ["G3", 5, 6], ["Total", 85, 126]]
    found = LSD_DESIGN(rows, given, 2.5, 0.15)
    for row, [required], method in zip(rows[1:], found, ["improved", "exact", "improved"], strict=False):
        assert [[pytest.approx(required)]] == LSD_DESIGN([["D", "L"], row[1:]], given, 2.5, 0.15, method=method)
    assert found[3] == [""]


def test_a_wind_coefficient_that_never_renews_costs_far_more_than_one_that_does():
    wind = {"name": "W", "distribution": "gumbel", "nominal": 1, "return period": 100, "cov": 0.4, "role": "primary"}
    required = worked(table(wind), 2.5, 0.1, method="exact")["required_rn"][0]
    assert LSD_BETA(table(wind | {"model cov": 0.25}), required, 0.1) == pytest.approx(1.8, abs=0.05)


@pytest.mark.parametrize(("interval", "values"), [(5, 10), (7, 8), ("1 month", 50), ("毎日", 50), (80, 1)])
def test_a_load_that_renews_slowly_has_fewer_chances_to_be_large(interval, values):
    load = {"name": "L", "nominal": 100, "role": "primary", "interval": interval} | GUMBEL
    chance = -math.expm1(values * frozen("gumbel", 40, 0.5).logcdf(150))
    assert LSD_BETA(table(load), 150, 0) == pytest.approx(-special.ndtri(chance), abs=1e-3)


def test_the_loads_as_read():
    wind, quake = {"name": "W"} | STATED["two Gumbel values"][0], {"name": "E"} | STATED["exponent"][0]
    _, wind, quake = LSD_LOAD_TABLE(table(wind, quake | {"model cov": 0.3}))
    assert wind[2:7] == pytest.approx([0.425, 0.52, 1, 1.121, 1.4], abs=4e-3)
    assert quake[3:7] == ["∞", pytest.approx(0.686, abs=1e-3), pytest.approx(1), pytest.approx(2.39, abs=1e-3)]
    assert "model COV 0.3" in quake[7]
    assert worked(loads(STATED["exponent"][0]), 2.5, 0.15)["Q"][3:5] == ["∞", "∞"]


@pytest.mark.parametrize(
    ("cells", "cause", "mended"),
    [
        ({"distribution": "gumbel", **TWO, "ratio": 2.4}, "choose a longer tail", {"distribution": "lognormal"}),
        ({"distribution": "gumbel", **TWO, "ratio": 0.7}, "must be the larger", {"ratio": 1.4}),
        ({"distribution": "gumbel", **TWO, "cov": 0.5}, "ratio together", {"second return period": None}),
        ({"distribution": "gumbel", **TWO, "ratio": 1.4, "cov": 0.3}, "clear the cov", {"cov": None}),
        (
            {"distribution": "gumbel", "return period": 50, "hazard slope": 3},
            "choose frechet",
            {"distribution": "frechet"},
        ),
        (
            {"distribution": "frechet", "return period": 50, "hazard slope": 0.54},
            "under its own heading",
            {"hazard slope": None, "hazard exponent": 0.54},
        ),
        (STATED["exponent"][0] | {"cov": 0}, "clear the cov", {"cov": None}),
        (GUMBEL | {"duration": 30}, "longer than the interval", {"duration": "30 days"}),
        (GUMBEL | {"interval": "3 moons"}, "is not a time", {"interval": "3 months"}),
        (GUMBEL | {"model cov": 25}, "ambiguous", {"model cov": 0.25}),
        (GUMBEL | {"model sd": 0.2}, "not understood", {"model sd": None, "note: model sd": 0.2}),
        (GUMBEL | {"intervall": 5}, "head it 'interval'", {"intervall": None, "interval": 5}),
    ],
)
def test_a_refusal_names_the_cause_and_its_advice_works(cells, cause, mended):
    with pytest.raises(LsdError, match=f"^loads.*{cause}"):
        LSD_PHI(loads(cells), 2.5, 0.15)
    assert 0 < LSD_PHI(loads(cells | mended), 2.5, 0.15) < 1


@pytest.mark.parametrize("extra", [{"area": 12.5}, {"duration": "short-term"}, {"ratio": 1.2}, {"100-year value": 7}])
def test_a_harmless_column_changes_nothing_and_is_named(extra):
    assert LSD_PHI(loads(GUMBEL | extra), 2.5, 0.15) == pytest.approx(LSD_PHI(loads(GUMBEL), 2.5, 0.15), rel=1e-12)
    assert "not used" in worked(loads(GUMBEL | extra), 2.5, 0.15)["warning"][0]
