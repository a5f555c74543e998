import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.uncertainty.distributions import Spread, draw_normal_scores

SCORES = draw_normal_scores(1, "any", 200_000)[1:]


@pytest.mark.parametrize(
    ("spread", "floor", "ceiling"),
    [
        (Spread(0.5, 0.4, 0.6, "fraction"), 0, 1),
        (Spread(3, 1, 10, "kg/TJ"), 0, np.inf),
        (Spread(4, 0.03, 8, "kg/t wet"), 0, np.inf),
        (Spread(0.6, 0.3, 0.96, "fraction"), 0, 1),
        (Spread(1, 0.9, 1, "fraction"), 0, 1),
        (Spread(0.01, 0, 0.05, "fraction of carbon"), 0, 1),
        (Spread(0.1, 0.06, 0.1, "1/yr"), 0, 0.1),
        (Spread(90, 60, 99, "%"), 0, 100),
        (Spread(0.4, 0.15, 0.9, "kg NH3-N/kg TAN"), 0, 1),
        (Spread(-2, -5, -0.1, "t/ha"), -np.inf, 0),
        (Spread(0, -2.8, 2.8, "kg/ha"), -np.inf, np.inf),
    ],
)
def test_draws_keep_the_published_value_range_and_bounds(spread, floor, ceiling):
    values = spread.at(SCORES)
    expected = [spread.lower, spread.value, spread.upper]
    assert np.percentile(values, [2.5, 50, 97.5]) == pytest.approx(expected, abs=0.01 * (spread.upper - spread.lower))
    assert floor <= values.min() and values.max() <= ceiling


def test_a_symmetric_range_is_a_normal_distribution():
    assert np.allclose(Spread(0, -1.96, 1.96).at(SCORES), SCORES, rtol=1e-4)


def test_draws_do_not_pile_up_on_a_bound_outside_the_range():
    values = Spread(4, 0.5, 8, "kg/t").at(SCORES)
    assert 0 < values.min() < 0.1


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.floats(0, 1, allow_subnormal=False), min_size=3, max_size=3).map(sorted))
def test_a_fraction_rises_with_its_score_and_stays_a_fraction(ends):
    lower, value, upper = ends
    values = Spread(value, lower, upper, "fraction").at(np.linspace(-8, 8, 65))
    assert (np.diff(values) >= 0).all() and values[0] >= 0 and values[-1] <= 1 and values[32] == value


def test_a_stream_depends_on_seed_and_name_alone():
    assert (draw_normal_scores(1, "a", 10) == draw_normal_scores(1, "a", 1000)[:11]).all()
    for other in (draw_normal_scores(2, "any", 200_000), draw_normal_scores(1, "other", 200_000)):
        assert abs(np.corrcoef(SCORES, other[1:])[0, 1]) < 0.01
