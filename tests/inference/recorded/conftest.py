import numpy as np
import pytest
from scipy import stats

import levysym as ls


@pytest.fixture
def x():
    """The sample of the reference values. Its fitted scale is 1.01799."""
    return stats.levy.rvs(size=200, random_state=0)


@pytest.fixture
def stopped():
    def stop(values, at, **options):
        return ls.recorded(np.minimum(values, at), right_censored=values > at, **options)

    return stop


@pytest.fixture
def heart():
    from statsmodels.datasets import heart

    frame = heart.load_pandas().data
    return ls.recorded(frame.survival, right_censored=frame.censors == 0)
