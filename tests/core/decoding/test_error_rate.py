import pytest
from scipy.stats import beta, gamma, norm

from eaqcc.core import Noise
from eaqcc.core.decoding.interval import binomial_interval
from eaqcc.search import ErrorRate


@pytest.mark.parametrize(
    ("errors", "shots"),
    [
        (0, 1),
        (1, 1),
        (1, 2),
        (0, 1000),
        (1, 1000),
        (7, 20),
        (999, 1000),
        (1000, 1000),
        (3, 10**11),
        (10**4, 10**7),
        (10**4 + 1, 10**7),
        (10**4 + 1, 30_000),
        (10**5, 10**7),
    ],
)
def test_the_interval_is_clopper_and_pearsons(errors, shots):
    low = beta.ppf(0.025, errors, shots - errors + 1) if errors else 0
    high = beta.ppf(0.975, errors + 1, shots - errors) if errors < shots else 1
    assert binomial_interval(errors, shots) == pytest.approx((low, high), rel=1e-7, abs=0)


@pytest.mark.parametrize("errors", [0, 1, 3, 1000, 10**4, 10**6])
@pytest.mark.parametrize("shots", [10**15, 2**63 - 1])
def test_rare_errors_in_very_many_shots_have_poissons_interval(errors, shots):
    low, high = gamma.ppf(0.025, errors) if errors else 0, gamma.ppf(0.975, errors + 1)
    assert binomial_interval(errors, shots) == pytest.approx((low / shots, high / shots), rel=1e-7, abs=0)


@pytest.mark.parametrize("errors", [10**13, 9 * 10**14])
def test_very_many_errors_have_the_normal_interval(errors):
    p = errors / 10**15
    low, high = binomial_interval(errors, 10**15)
    assert [p - low, high - p] == pytest.approx(
        [norm.isf(0.025) * (p * (1 - p) / 10**15) ** 0.5] * 2, rel=1e-5, abs=0
    )


@pytest.mark.parametrize(
    ("errors", "shots", "per_frame"), [(19, 100, 0.1), (0, 5, 0), (5, 5, 1), (0, 0, None)]
)
def test_the_rate_per_frame(errors, shots, per_frame):
    rate = ErrorRate(code="111", noise=Noise(0.1), frames=2, shots=shots, errors=errors)
    assert rate.per_frame == pytest.approx(per_frame)
    ends = binomial_interval(errors, shots)
    assert rate.interval == pytest.approx([1 - (1 - end) ** 0.5 for end in ends])
