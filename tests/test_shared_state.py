"""Results depend on their arguments alone, and leave the caller's process as it was."""

import pickle
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import stats

import levysym as ls
from levysym._precision import mp
from levysym.inference.model import precisely
from levysym.inference.statistics._edf import _Distance
from levysym.report import FORMATS
from levysym.verify import check, check_library

X = stats.levy.rvs(size=30, random_state=0)


@pytest.fixture
def meddling_thread():
    """It keeps changing mpmath's precision, as SymPy does."""
    stop, interval = threading.Event(), sys.getswitchinterval()

    def meddle():
        while not stop.wait(1e-4):
            mpmath.mp.prec = 20

    sys.setswitchinterval(1e-4)
    with mpmath.workprec(53), ThreadPoolExecutor(1) as pool:
        pool.submit(meddle)
        yield
        stop.set()
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("meddling_thread")
def test_narrow_windows_are_right_beside_another_thread():
    starts = np.linspace(0.31, 0.69, 30)
    ends = starts + 2.0**-30
    # The quantile function is straight on so narrow a window.
    lengths = (ends - starts) / stats.levy.pdf(stats.levy.ppf(starts))
    np.testing.assert_allclose(ls.qcv(starts, ends), lengths**2 / 12, rtol=1e-7)


@pytest.mark.usefixtures("meddling_thread", "no_proof")
def test_checks_are_right_beside_another_thread():
    assert check("1/c", against="mean_inverse", domain="c = 17/11", digits=41).digits == 41
    assert check_library(["score_scale"], digits=23).passed


@pytest.mark.usefixtures("no_proof")
def test_the_callers_precision_is_never_touched(monkeypatch):
    def work(k):
        ls.qcv(0.2 + k / 100, 0.2000001 + k / 100)
        return check(f"{k}/c", against="mean_inverse", domain=f"c = {k}/7").verdict

    with mpmath.workprec(77), ThreadPoolExecutor(2) as pool:
        running, seen = [pool.submit(work, k) for k in (1, 2, 3)], set()
        while not all(future.done() for future in running):
            seen.add(mpmath.mp.prec)
        assert [future.result() for future in running] == ["confirmed", "refuted", "refuted"]
        assert seen == {mpmath.mp.prec} == {77}


def test_a_value_that_does_not_settle_is_refused():
    with pytest.raises(ls.InputError, match="does not settle"):
        precisely(lambda: mp.mpf(mp.dps))
    assert precisely(lambda: mp.sin(mp.pi)) == 0


def test_a_users_own_lambdified_formula_follows_their_precision():
    quantile = sp.lambdify(ls.symbolic.p, ls.symbolic.formula("quantile", c=1), "mpmath")
    with mpmath.workdps(45):
        value = quantile(mpmath.mpf("0.3"))
        assert isinstance(value, mpmath.mpf)
        assert abs(mpmath.erfc(1 / mpmath.sqrt(2 * value)) - mpmath.mpf("0.3")) < 1e-43


def test_what_has_no_public_form_in_sympy_and_mpmath_still_works():
    """The bits of a float, and zeta in a context of our own."""
    assert [sp.Float(0.1)._prec, sp.Float("0.1", 30)._prec] == [53, 103]
    assert complex(mp.zeta(0.5 + 1e6j)) == pytest.approx(complex(mpmath.zeta(0.5 + 1e6j)))


class Plain(_Distance):
    def __init__(self, name, power):
        super().__init__(name)
        self.power = power

    @cached_property
    def exponent(self):
        return np.sum(self.power)

    def _compute(self, batch):
        return np.sum(abs(batch.cdf - batch.ranks / batch.n) ** self.exponent, axis=1)


@dataclass(frozen=True, repr=False)
class Declared(_Distance):
    power: object
    exponent, _compute = property(Plain.exponent.func), Plain._compute


@pytest.mark.parametrize("kind", [Plain, Declared])
@pytest.mark.parametrize("wrap", [float, lambda power: [power], np.atleast_1d])
def test_two_settings_of_one_statistic_have_their_own_null_distributions(kind, wrap):
    first, second = (ls.statistic(kind("K", wrap(power)), name=f"K{power}") for power in (1, 4))
    alone = [ls.levy_test(X, each, n_resamples=199) for each in (first, second)]
    assert alone[0].null_distribution.min() > alone[1].null_distribution.max()
    together = ls.levy_battery(X, [first, second], n_resamples=199).tests.values()
    assert [test.pvalue for test in together] == [test.pvalue for test in alone]
    assert first == kind("another name", wrap(1))


@pytest.mark.parametrize("data", [X, ls.recorded(np.minimum(X, 9), right_censored=X > 9)])
def test_a_fit_outlives_its_executor(data):
    class Counting(ThreadPoolExecutor):
        def submit(self, *arguments):
            self.was_used = True
            return super().submit(*arguments)

    options = {"loc": None, "n_resamples": 83}
    with Counting(2) as pool:
        fit = ls.fit(data, workers=pool, **options)
    assert pool.was_used
    assert str(pickle.loads(pickle.dumps(fit))) == str(fit) == str(ls.fit(data, **options))
    assert (abs(np.diff(fit.conf_int(0.5))) < abs(np.diff(fit.conf_int()))).all()


@pytest.mark.usefixtures("no_proof")
def test_every_result_can_go_to_another_process():
    with ProcessPoolExecutor(1) as unused:
        few = {"n_resamples": 39}
        results = [
            *(ls.levy_test(X, **few), ls.levy_battery(X, **few), ls.fit(X, workers=unused)),
            *(ls.compare(X, ["stable", "lomax"], **few), ls.power("bound", "gamma", 9, **few)),
            *(ls.statistic("V").derivation(), check_library("pdf", digits=5)),
            check("c*(a + b)/2", against="qcv"),
            check("Integrate[x Exp[-k x], {x, 0, Infinity}] == 1/k^2", domain="k > 0", digits=5),
        ]
    script = (
        "import pickle, sys; results, formats = pickle.load(sys.stdin.buffer); "
        "pickle.dump([r.render(f) for r in results for f in formats], sys.stdout.buffer)"
    )
    sent = pickle.dumps((results, FORMATS))
    child = subprocess.run(
        [sys.executable, "-c", script], input=sent, stdout=subprocess.PIPE, check=True
    )
    assert pickle.loads(child.stdout) == [r.render(f) for r in results for f in FORMATS]
    assert isinstance(results[-2].counterexample.integral, mpmath.mpf)


class OnlyWrites:
    def write(self, text):
        return len(text)


@pytest.mark.parametrize("progress", [None, True])
@pytest.mark.parametrize("stream", [OnlyWrites(), None])
def test_any_stand_in_for_standard_error_will_do(stream, progress, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream)
    result = ls.levy_test(X, n_resamples=19, rng=None, progress=progress)
    assert len(result.null_distribution) == 19


def test_a_report_opens_no_figure(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    assert "<img" in ls.levy_test(X, n_resamples=19).report()
