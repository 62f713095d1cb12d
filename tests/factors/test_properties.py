"""What must hold for any loads, and what must be refused."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsdxl import LsdError, factors
from lsdxl.cells import LSD_BETA, LSD_DESIGN, LSD_FACTORS, LSD_GAMMA, LSD_LOGNORMAL, LSD_PHI
from lsdxl.factors import Load
from tests.factors.support import HEADER

FITTED = ["normal", "lognormal", "gumbel", "frechet"]
SNOW = [HEADER, ["D", "normal", 100, 1.0, 0.1, "permanent"], ["S", "gumbel", 120, 0.39, 0.5, "primary"]]


@st.composite
def load_sets(draw, kinds=FITTED, lowest=0.1):
    roles = ["primary", *draw(st.lists(st.sampled_from(["permanent", "secondary"]), max_size=3))]
    return [
        Load(
            f"S{i}",
            draw(st.sampled_from(kinds)),
            draw(st.floats(lowest if i else 0.1, 100).map(lambda x: round(x, 2))),
            draw(st.sampled_from([0.3, 1.0])),
            draw(st.sampled_from([0.1, 0.25, 0.6])),
            role,
        )
        for i, role in enumerate(roles)
    ]


@given(load_sets(), st.sampled_from(factors.METHODS), st.sampled_from([1e-6, 9.80665, 1e9]))
def test_factors_do_not_depend_on_the_unit(loads, method, unit):
    one = factors.design(loads, 2.5, 0.2, method=method)
    other = factors.design([replace(x, nominal=x.nominal * unit) for x in loads], 2.5, 0.2, method=method)
    assert other.required_rn / unit == pytest.approx(one.required_rn, rel=1e-5)
    assert other.gamma == pytest.approx(one.gamma, rel=1e-4)


@given(load_sets(), st.sampled_from(factors.METHODS))
def test_factors_do_not_depend_on_the_order_of_the_loads(loads, method):
    one, other = (factors.design(order, 2.5, 0.2, method=method) for order in (loads, loads[::-1]))
    assert other.required_rn == pytest.approx(one.required_rn, rel=1e-4)
    assert other.gamma[::-1] == pytest.approx(one.gamma, rel=1e-3)


@given(load_sets([*FITTED, "weibull", "gamma", "uniform", "exponential"], -30), st.sampled_from(["form", "exact"]))
def test_a_higher_target_never_needs_less_resistance(loads, method):
    required = factors.required_resistance(loads, np.linspace(1, 5, 21), 0.15, method=method)
    assert (np.diff(required) >= 0).all()


@given(load_sets(), st.sampled_from(factors.METHODS))
def test_a_zero_load_changes_nothing(loads, method):
    absent = Load("absent", "gumbel", 0, 1, 0.5, "secondary")
    one, other = (factors.required_resistance(x, 2.5, 0.2, method=method) for x in (loads, [absent, *loads]))
    assert other == pytest.approx(one, rel=1e-4)


@pytest.mark.parametrize("method", factors.METHODS)
def test_a_batch_gives_what_each_member_gives_alone(method):
    rng = np.random.default_rng(1)
    loads = [Load(*row) for row in SNOW[1:]]
    effects, targets, covs = rng.uniform(0, 50, (4, 3, 2)), rng.uniform(1, 3, 3), rng.uniform(0.1, 0.3, (4, 1))
    batch = factors.design(loads, targets, covs, method=method, effects=effects)
    for i, j in np.ndindex(4, 3):
        alone = factors.design(loads, targets[j], covs[i, 0], method=method, effects=effects[i, j])
        assert batch.required_rn[i, j] == pytest.approx(alone.required_rn, rel=1e-4)
        assert batch.gamma[i, j] == pytest.approx(alone.gamma, rel=1e-3)


@pytest.mark.parametrize("method", ["improved", "form"])
def test_a_long_schedule_is_solved_in_blocks_that_line_up(method):
    effects, loads = np.random.default_rng(2).uniform(0, 50, (25_001, 2)), [Load(*row) for row in SNOW[1:]]
    whole = factors.design(loads, 2.5, 0.2, method=method, effects=effects).required_rn
    found = LSD_DESIGN([["D", "S"], *effects.tolist()], SNOW, 2.5, 0.2, method=method)
    np.testing.assert_allclose(np.ravel(found), whole, rtol=1e-5)


def changed(**cells):
    return [*SNOW[:2], [cells.get(key, cell) for key, cell in zip(HEADER, SNOW[2], strict=True)]]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ({"beta_t": 3.5}, "beta_t: must be 1 to 3.*exact"),
        ({"years": 100}, "only 1 or 50 years.*exact"),
        ({"loads": changed(cov=1.2)}, "S: .*COV up to 1.*exact"),
        ({"loads": changed(distribution="weibull")}, "S: .*no coefficients.*exact"),
        ({"loads": changed(nominal=-5)}, "S counteracts.*exact"),
        ({"loads": changed(cov=0.8), "years": 1, "beta_t": 1.2}, "up to a COV of 0.6.*exact"),
        ({"loads": changed(role="secondary")}, "no load is primary"),
        ({"loads": [*SNOW, ["W", "gumbel", 1, 1, 0.3, "primary"]]}, "S and W are each primary"),
        ({"loads": changed(bias=0)}, r"row 3 \(S\).*bias"),
        ({"loads": changed(nominal=-500, cov=0.01, distribution="normal"), "method": "exact"}, "no resistance"),
        ({"method": "exakt"}, "did you mean 'exact'"),
        ({"cov_r": 15}, "cov_r: a COV of 15 is ambiguous"),
        ({"bias_r": 0}, "bias_r: must be positive"),
        ({"beta_t": 0, "method": "exact"}, "beta_t: must be above 0"),
        ({"beta_t": None}, "beta_t: this argument is required"),
        ({"years": -1, "method": "form"}, "years"),
        ({"u": 105}, "u: must be"),
    ],
)
def test_input_outside_a_method_is_refused_with_the_cause(args, cause):
    with pytest.raises(LsdError, match=cause):
        LSD_PHI(**({"loads": SNOW, "beta_t": 2.5, "cov_r": 0.15, "method": "improved"} | args))


def test_other_refusals_name_their_place():
    with pytest.raises(LsdError, match="load: 'Snow' is not in the loads table"):
        LSD_GAMMA(SNOW, 2.5, 0.15, "Snow")
    with pytest.raises(LsdError, match="effects, row 5: D counteracts"):
        LSD_DESIGN([["title"], ["D", "S"], [1, 2], [], [-1, 2]], SNOW, 2.5, 0.15, method="improved")
    with pytest.raises(LsdError, match=r"effects, row 3, S.*blank"):
        LSD_DESIGN([["D", "S"], [1, 2], [1, None]], SNOW, 2.5, 0.15)
    with pytest.raises(LsdError, match="check the units"):
        LSD_BETA(SNOW, 1e9, 0.15)
    with pytest.raises(LsdError, match="needs the target"):
        LSD_LOGNORMAL("frechet", 0.4)


def test_a_blank_row_of_effects_stays_blank_so_that_results_line_up():
    [[first], [gap], [last]] = LSD_DESIGN([["s", "d"], [120, 100], [None, None], [240, 200]], SNOW, 2.5, 0.15)
    assert (gap, last) == ("", pytest.approx(2 * first))


@pytest.mark.parametrize(
    ("args", "warning"),
    [
        ({"method": "form"}, "below the target"),
        ({"cov_r": 0.05}, "outside 0.1 to 0.4"),
        ({"loads": changed(nominal=20)}, "primary load is weak"),
        ({"loads": changed(nominal=-20), "method": "exact"}, "may be absent"),
    ],
)
def test_the_worked_table_warns(args, warning):
    def warnings(**more):
        rows = LSD_FACTORS(**({"loads": changed(nominal=500), "beta_t": 2.5, "cov_r": 0.15} | more))
        return " ".join(row[1] for row in rows if row[0] == "warning")

    assert warning in warnings(**args)
    assert warning not in warnings()
