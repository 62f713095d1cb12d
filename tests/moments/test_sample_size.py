import math

import numpy as np
import pytest
from scipy import optimize, stats

from lsdxl import LsdError
from lsdxl.moments import Study, beta_fm, beta_fmn, beta_interval, sample_size_study, true_beta
from lsdxl.moments.plausible import plausible_members
from lsdxl.probability import Distribution
from lsdxl.probability.fitting import CANDIDATES
from tests.moments.support import draw

MODELS = {
    "live": (Distribution("lognormal", 2.5, 0.375), Distribution("lognormal", 1, 0.4)),
    "wind": (Distribution("lognormal", 2.5, 0.25), Distribution("gumbel", 1, 0.4)),
    "earthquake": (Distribution("lognormal", 4, 0.6), Distribution("frechet", 1, 0.8)),
}


def samples(n_r, n_s, seed=0):
    return draw("lognormal", 2.5, 0.25, n_r, seed), draw("gumbel", 1, 0.4, n_s, seed + 10_000)


@pytest.mark.parametrize(("n_r", "n_s", "n0"), [(12, 40, 20), (300, 30, 20), (50, 50, 0), (20, 20, 35)])
def test_blend_matches_equation_6_worked_with_scipy(n_r, n_s, n0):
    r, s = samples(n_r, n_s)
    vr, vs = r.var(ddof=1), s.var(ddof=1)
    b = (r.mean() - s.mean()) / math.sqrt(vr + vs)
    a3 = (stats.skew(r) * vr**1.5 - stats.skew(s) * vs**1.5) / (vr + vs) ** 1.5
    a4 = 3 + (stats.kurtosis(r) * vr**2 + stats.kurtosis(s) * vs**2) / (vr + vs) ** 2
    fourth = (3 * (a4 - 1) * b + a3 * (b * b - 1)) / math.sqrt((9 * a4 - 5 * a3**2 - 9) * (a4 - 1))
    n = min(n_r, n_s)
    assert beta_fmn(r, s, method="ono-idota", n0=n0) == pytest.approx(b + n**2 / (n**2 + n0**2) * (fourth - b))


@pytest.mark.parametrize(("method", "limit"), [("ono-idota", 2.6713), ("cubic", 2.5079), ("lognormal", 2.5599)])
def test_large_samples_reach_the_higher_methods_check_value(method, limit):
    assert beta_fmn(*samples(400_000, 400_000), method=method) == pytest.approx(limit, abs=0.02)


@pytest.mark.parametrize(
    ("options", "cause"), [({"method": "cubic"}, "use method 'ono-idota'"), ({"n0": -1}, "n0: cannot be negative")]
)
def test_what_the_blend_cannot_do_is_refused(options, cause):
    with pytest.raises(LsdError, match=cause):
        beta_fmn([8, 9, 10, 11, 12], [1, 1.1, 1.2, 1.3, 1.4], **options)


@pytest.mark.parametrize(
    ("cov_r", "load"), [(0.1, ("gumbel", 1, 0.4)), (0.2, ("lognormal", 1, 0.6)), (0.2, ("gumbel", 1, 0.2))]
)
def test_the_default_converges_as_well_as_the_best_method(cov_r, load):
    s = Distribution(*load)
    mean = optimize.brentq(lambda m: true_beta(Distribution("lognormal", m, cov_r * m), s) - 3, 1, 30)
    auto, *others = (
        sample_size_study(Distribution("lognormal", mean, cov_r * mean), s, method=method, sizes=[1000], sets=100)
        for method in ("auto", "cubic", "pearson")
    )
    assert auto.blended[0] < 1.15 * min(each.blended[0] for each in others)


def test_a_sample_far_past_the_vertex_of_ono_idota_is_refused():
    r, s = samples(60, 60)
    with pytest.raises(LsdError, match="turned back"):
        beta_fmn(r + 6, s, method="ono-idota")


@pytest.mark.parametrize("model", MODELS)
def test_the_blend_tracks_the_better_method_at_both_ends(model):
    study = sample_size_study(*MODELS[model])
    assert study.second[0] < 0.7 * study.higher[0]
    assert study.higher[-1] < 0.7 * study.second[-1]
    better = np.minimum(study.second, study.higher)
    assert study.blended[[0, -1]] == pytest.approx(better[[0, -1]], rel=0.03)
    assert np.all(study.blended < 1.2 * better)
    assert 8 < study.n0 < 30


def test_the_studys_errors_reach_each_methods_own_error():
    study = sample_size_study(*MODELS["wind"], method="ono-idota", sizes=[20_000], sets=30)
    expected = ((3.18 / 2.5044 - 1) ** 2, (2.6713 / 2.5044 - 1) ** 2)
    assert (study.second[0], study.higher[0]) == pytest.approx(expected, rel=0.1)


def test_for_a_normal_margin_the_second_moment_error_has_its_closed_form_and_stays_the_least():
    study = sample_size_study(Distribution("normal", 5, 0.6), Distribution("normal", 2, 0.8), sizes=[50, 400])
    assert study.second[1] == pytest.approx((1 / 9 + (0.6**4 + 0.8**4) / 2) / 400, rel=0.12)
    assert study.n0 == math.inf


@pytest.mark.parametrize(("higher", "n0"), [([2, 0.5], 20), ([0.9, 0.5], 0), ([0.5, 2], math.inf)])
def test_n0_is_where_the_errors_cross_on_log_scales(higher, n0):
    one = np.ones(2)
    assert Study(3, np.array([10.0, 40]), one, np.array(higher), one, one).n0 == pytest.approx(n0)


@pytest.mark.parametrize("options", [{"sizes": [3]}, {"sizes": []}, {"sets": 10**9}, {"method": "form"}])
def test_a_study_past_its_limits_is_refused(options):
    with pytest.raises(LsdError):
        sample_size_study(*MODELS["wind"], **options)


def test_plausible_normal_means_follow_students_t():
    x = np.sort(draw("normal", 0, 1, 8))
    _, normal = plausible_members(x, np.random.default_rng(0))[0]
    expected = stats.t(7, x.mean(), x.std(ddof=1) / math.sqrt(8))
    assert stats.kstest(normal.location[:, 0], expected.cdf).statistic < 0.025


@pytest.mark.parametrize("kind", CANDIDATES)
def test_large_samples_close_the_fitted_interval_on_the_true_beta(kind):
    r, s, p = Distribution(kind, 3, 0.5), Distribution(kind, 1, 0.3), (np.arange(30_000) + 0.5) / 30_000
    found = beta_interval(r.quantile(p), s.quantile(p))
    low, high = found.fitted
    assert low < true_beta(r, s) < high < low + 0.1
    assert found.low <= found.estimate.beta <= found.high


@pytest.mark.parametrize("n", [40, 2000])
def test_the_resampled_interval_matches_scipys_percentile_bootstrap(n):
    r, s = samples(n, n)
    peer = stats.bootstrap((r, s), beta_fmn, n_resamples=1500, method="percentile", vectorized=False, random_state=0)
    low, high = peer.confidence_interval
    assert beta_interval(r, s).resampled == pytest.approx((low, high), abs=0.08 * (high - low))


def test_the_lower_limit_is_seldom_above_the_truth_although_resamplings_often_is():
    found = [beta_interval(*samples(20, 20, seed)) for seed in range(60)]
    assert np.mean([each.low > 2.5044 for each in found]) < 0.08
    assert np.mean([each.resampled[0] > 2.5044 for each in found]) > 0.25


def test_data_that_no_family_fits_still_get_the_width_of_resampling():
    r, s = samples(500, 500)
    s = np.where(np.arange(500) % 2, s, 0.1)
    found = beta_interval(r, s, method="pearson")
    margin = (r[:, None] - s).ravel()
    assert found.low < beta_fm(margin.mean(), margin.std(), stats.skew(margin), 3 + stats.kurtosis(margin)) < found.high


@pytest.mark.parametrize("unit", [1e-9, 9.80665, 1e12])
def test_units_and_order_change_nothing(unit):
    r, s = samples(15, 300)
    one, other = beta_interval(r, s), beta_interval(unit * r[::-1], unit * np.roll(s, 7))
    assert (other.estimate.beta, *other.resampled, *other.fitted) == pytest.approx(
        (one.estimate.beta, *one.resampled, *one.fitted), rel=1e-7
    )


def test_ties_zeros_and_a_failing_margin_give_an_ordered_interval():
    found = beta_interval([1, 1, 1, 1, 2], [0, 3, 3, 3, 3])
    assert -37 <= found.low < found.estimate.beta < 0
    assert found.estimate.beta < found.high <= 37
