import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import stats

import levysym as ls
from levysym.inference.engine import LEVY, Job, _null_draws
from levysym.inference.model import BATCH_VALUES


@pytest.fixture(autouse=True)
def cold_cache():
    _null_draws._CACHE.clear()


def study(workers):
    _null_draws._CACHE.clear()
    laws = {"built in": "gamma", "scipy": stats.lognorm(2)}
    return ls.power(
        ["O", "R", "auto", "c_qcm(0, 0.25)/c_mle"], laws, 300, n_resamples=1000, workers=workers
    ).to_frame()


def test_null_draws_follow_the_law():
    batch = LEVY.draw(np.random.default_rng(0), 1, 50_000, True)
    assert stats.kstest(batch.x[0], stats.levy.cdf).pvalue > 1e-3


def test_the_same_bits_on_threads_and_processes():
    alone = study(1)
    assert study(3).equals(alone)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert study(pool).equals(alone)


def test_the_same_bits_on_a_dask_cluster():
    from distributed import Client, LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        assert study(client.get_executor()).equals(study(1))
        with pytest.raises(ls.InputError, match="get_executor"):
            study(client)


def test_what_rng_means(vessels):
    def draws(**options):
        _null_draws._CACHE.clear()
        return ls.levy_test(vessels, n_resamples=20, **options).null_distribution.tolist()

    generator = np.random.default_rng(12)
    assert draws() == draws(rng=1937) != draws(rng=0) == draws(rng=0)
    assert draws(rng=12) == draws(rng=generator) != draws(rng=generator)
    fresh = ls.levy_test(vessels, n_resamples=20, rng=None)
    assert draws(rng=None) != fresh.null_distribution.tolist() == draws(rng=fresh.seed)


def test_a_repeated_call_reuses_the_null_distribution(levy):
    first = ls.levy_battery(levy(30), ["O", "V"], n_resamples=999).tests["O"].null_distribution
    assert ls.levy_test(levy(30, 1), "O", n_resamples=999).null_distribution is first
    others = [ls.statistic("O", splits=[(0, 0.3), (0.7, 0.9)]), "V"]
    for statistic in others:
        assert ls.levy_test(levy(30), statistic, n_resamples=999).null_distribution[0] != first[0]
    known, unknown = (ls.levy_test(levy(30), "AD", loc=loc, n_resamples=9) for loc in (0, None))
    assert known.null_distribution[0] != unknown.null_distribution[0]


def test_the_cache_is_bounded(monkeypatch, levy):
    monkeypatch.setattr(
        _null_draws, "_CACHE", type(_null_draws._CACHE)(30_000, _null_draws._CACHE.getsizeof)
    )
    for seed in range(6):
        ls.levy_test(levy(20), n_resamples=999, rng=seed)
    assert len(_null_draws._CACHE) == 3


def test_samples_are_drawn_in_bounded_batches_and_never_repeat():
    firsts, sizes = [], []

    def law(rng, size):
        sizes.append(np.prod(size))
        firsts.extend((x := rng.exponential(size=size))[:, 0])
        return x

    ls.power("V", {"law": law}, 1000, n_resamples=700, workers=1)
    assert max(sizes) <= BATCH_VALUES
    assert len(set(firsts)) == 700


def test_an_interrupt_drops_the_remaining_work(monkeypatch, levy):
    started, threads, run = [], threading.active_count(), Job.run

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Job, "run", lambda *arguments: started.append(1) or run(*arguments))
    monkeypatch.setattr("levysym._progress.Bar.advance", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ls.levy_test(levy(1000), n_resamples=10**7, workers=2)
    assert len(started) <= 8
    assert threading.active_count() <= threads
    assert not _null_draws._CACHE


@pytest.mark.parametrize(("progress", "shown"), [(True, True), (False, False), (None, False)])
def test_progress_goes_to_stderr(progress, shown, capsys, levy):
    ls.levy_test(levy(30), n_resamples=9999, progress=progress)
    out, err = capsys.readouterr()
    assert (out, "simulating" in err) == ("", shown)


def test_absurd_sizes_are_refused(levy):
    with pytest.raises(ls.InputError, match=r"limit is 1e\+11"):
        ls.levy_test(levy(100_000), "O", n_resamples=10**7)
    with pytest.raises(ls.InputError, match="limit of 10,000,000"):
        ls.power("O", "gamma", 10**12)


def test_built_in_tests_import_nothing_heavy():
    program = """
import sys, levysym as ls
x = range(1, 40)
print(ls.levy_battery(x, n_resamples=99), ls.fit(x, "qcv"), ls.statistic("T").asymptotic_variance)
heavy = {"sympy", "scipy.stats", "pandas", "statsmodels", "matplotlib"} & set(sys.modules)
assert not heavy, heavy
ls.levy_test(x, "O").summary()
assert "sympy" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", program], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
