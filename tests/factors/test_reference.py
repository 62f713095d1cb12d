"""The formulas against independently computed cases, closed forms and Mori's example models."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from lsdxl import factors
from lsdxl.cells import LSD_BETA, LSD_DESIGN, LSD_FACTORS, LSD_GAMMA, LSD_LOGNORMAL, LSD_PHI
from lsdxl.factors import Load
from lsdxl.probability.distributions import DISTRIBUTIONS
from tests.factors.support import CASES, first_order_beta, frozen, true_beta

RESULTS = [pytest.param(case, method, id=f"{case['name']}-{method}") for case in CASES for method in case["results"]]


@pytest.mark.parametrize(("case", "method"), RESULTS)
def test_every_formula_matches_the_reference_cases(case, method):
    loads, beta_t, cov_r, bias_r, years = (case[key] for key in ("loads", "beta_t", "cov_r", "bias_r", "years"))
    expected = {key: pytest.approx(value, rel=1e-3) for key, value in case["results"][method].items()}
    assert LSD_PHI(loads, beta_t, cov_r, bias_r, years, method) == expected["phi"]
    assert [row[0] for row in LSD_GAMMA(loads, beta_t, cov_r, None, years, method)] == expected["gamma"]
    assert [LSD_GAMMA(loads, beta_t, cov_r, row[0], years, method) for row in loads[1:]] == expected["gamma"]
    table = {row[0]: row[1] for row in LSD_FACTORS(loads, beta_t, cov_r, bias_r, years, method)}
    for key in ("phi", "required_rn", "achieved_beta"):
        assert table[key] == expected[key]
    assert LSD_BETA(loads, case["results"][method]["required_rn"], cov_r, bias_r, years) == expected["achieved_beta"]
    effects = [[row[j] for row in loads[1:]] for j in (0, 2)]
    assert LSD_DESIGN(effects, loads, beta_t, cov_r, bias_r, years, method) == [[expected["required_rn"]]]


@pytest.mark.parametrize("method", factors.METHODS)
@pytest.mark.parametrize(("beta_t", "cov", "cov_r"), [(1, 0.1, 0.4), (2, 0.4, 0.2), (3, 1.0, 0.1)])
def test_one_lognormal_load_matches_the_closed_form(method, beta_t, cov, cov_r):
    load_var, own_var = math.log1p(cov**2), math.log1p(cov_r**2)
    mean_r = 5 * math.exp(beta_t * math.sqrt(load_var + own_var) + (own_var - load_var) / 2)
    found = factors.design([Load("S", "lognormal", 5, 1, cov, "primary")], beta_t, cov_r, years=1, method=method)
    assert found.required_rn == pytest.approx(mean_r, rel=2e-4)


def primary(kind, mean, cov):
    return Load("P", kind, mean, 1, cov, "primary")


def secondary(name, mean, cov):
    return Load(name, "lognormal", mean, 1, cov, "secondary")


def sweep(loads, cov_r, years, bounds):
    """Designs for targets of 1.5, 2 and 3, whose true β less the target lies within each method's bounds."""
    targets = np.array([1.5, 2, 3])
    for method, (low, high) in (bounds | {"exact": (-0.002, 0.002)}).items():
        required = factors.required_resistance(loads, targets, cov_r, years=years, method=method)
        truth = true_beta(loads, required, cov_r, years)
        assert low < min(truth - targets) <= max(truth - targets) < high, (method, loads)
        assert factors.achieved_beta(loads, required, cov_r, years=years) == pytest.approx(truth, abs=0.002)


@pytest.mark.parametrize("years", [1, 50])
@pytest.mark.parametrize("kind", ["normal", "lognormal", "gumbel", "frechet"])
class TestMorisModelsAgainstQuadrature:
    def test_table_2_one_load(self, kind, years):
        for cov in (0.1, 0.3, 0.6, 1.0):
            bounds = {"aij": (-0.55, 0.25), "improved": (-0.06, 0.09), "form": (-0.08, 0.04)}
            sweep([primary(kind, 5, cov)], 0.2, years, bounds)

    def test_table_3_two_loads(self, kind, years):
        for mean, other, cov in itertools.product((5, 10, 25), (0.1, 0.4), (0.1, 0.5, 1.0)):
            bounds = {"aij": (-0.5, 0.35), "improved": (-0.15, 0.35), "form": (-0.3, 0.04)}
            sweep([secondary("S1", 5, other), primary(kind, mean, cov)], 0.2, years, bounds)

    def test_table_4_four_loads(self, kind, years):
        cases = (1.5, 0.4, 5), (5, 0.4, 5), (5, 0.4, 25), (5, 1.0, 25)
        for (middle, third, mean), (cov, cov_r) in itertools.product(cases, ((0.2, 0.4), (0.5, 0.2), (1.0, 0.1))):
            others = [secondary("S1", 5, 0.1), secondary("S2", middle, 0.4), secondary("S3", middle, third)]
            bounds = {"aij": (-0.65, 0.35), "improved": (-0.35, 0.5), "form": (-0.4, 0.05)}
            sweep([*others, primary(kind, mean, cov)], cov_r, years, bounds)


@pytest.mark.parametrize("seed", range(60))
def test_exact_achieves_any_target_by_quadrature(seed):
    rng = np.random.default_rng(seed)
    kinds = rng.choice(DISTRIBUTIONS, 3).tolist()
    nominals = [rng.uniform(5, 100), rng.choice([0, rng.uniform(5, 100)]), rng.uniform(-0.3, 1) * 20]
    loads = [
        Load(f"S{i}", kind, nominal, rng.uniform(0.5, 1.2), rng.uniform(0.05, top) * (kind != "constant"), role)
        for i, (kind, nominal, top, role) in enumerate(
            zip(kinds, nominals, (1, 0.6, 0.2), ("primary", "secondary", "permanent"), strict=True)
        )
    ]
    beta_t, cov_r, years = 1 + seed % 5, rng.uniform(0.08, 0.4), float(rng.choice([1, 7.5, 50, 1000]))
    found = factors.design(loads, beta_t, cov_r, bias_r=1.2, years=years, method="exact")
    assert true_beta(loads, found.required_rn * 1.2, cov_r, years) == pytest.approx(beta_t, abs=0.002)
    assert found.phi * found.required_rn == pytest.approx(found.gamma @ nominals)


@pytest.mark.parametrize("seed", range(12))
def test_form_matches_a_general_optimiser(seed):
    rng = np.random.default_rng(seed)
    kinds = rng.choice(DISTRIBUTIONS[:6], 2).tolist()
    loads = [
        Load("A", kinds[0], rng.uniform(1, 5), 1, rng.uniform(0.1, 0.8), "primary"),
        Load("B", kinds[1], rng.uniform(1, 5), 1, rng.uniform(0.1, 0.8), "secondary"),
    ]
    beta_t = rng.uniform(1, 5)
    required = factors.required_resistance(loads, beta_t, 0.15, method="form")
    assert first_order_beta(loads, float(required), 0.15, 50) == pytest.approx(beta_t, abs=1e-3)


@pytest.mark.parametrize("method", ["form", "exact"])
def test_a_resistance_without_scatter_is_the_fractile_of_the_load(method):
    fractile = frozen("gumbel", 8, 0.3).ppf(stats.norm.cdf(3.5) ** (1 / 30))
    found = factors.required_resistance([primary("gumbel", 8, 0.3)], 3.5, 0, years=30, method=method)
    assert found == pytest.approx(fractile, rel=5e-4)


def test_a_lognormal_annual_load_is_its_own_equivalent():
    assert LSD_LOGNORMAL("lognormal", 0.4, 1) == [pytest.approx([1, math.sqrt(math.log(1.16)), 0.4])]


def test_the_equivalent_of_a_50_year_gumbel_load_has_about_its_mean():
    [[mean_ratio, _, _]] = LSD_LOGNORMAL("gumbel", 0.5, 50, 2)
    assert mean_ratio == pytest.approx(1 + 0.5 * math.sqrt(6) / math.pi * math.log(50), rel=0.02)
