"""Try to reduce expressions to zero. Run as a script, so that it can be stopped at any time.

It reads pickled expressions from its parent, and answers each in words, on a line of its own.
"""

import faulthandler
import pickle
import sys

import sympy as sp

YES, NO = b"levysym: the difference is zero\n", b"levysym: no proof\n"


def is_zero(difference: sp.Expr) -> bool:
    """The cheap rewritings come first, as time may run out. None of them is numerical."""
    in_erf = sp.piecewise_fold(difference.doit()).rewrite(sp.erf)
    if in_erf.has(sp.Integral, sp.Sum):
        return False
    steps = (lambda form: sp.expand(sp.numer(sp.together(form))), sp.expand_log, sp.simplify)
    return any(step(in_erf) == 0 for step in steps)


def _is_odd(node: sp.Basic) -> bool:
    """Whether an integrand changes its sign under a mirroring of its range.

    Its integral is then 0 if it converges, and the numerical check has seen to that.
    """
    if not isinstance(node, sp.Integral) or len(node.limits) > 1:
        return False
    x, low, high = node.limits[0]
    f = node.function
    if (low, high) == (0, sp.oo):
        y = sp.Dummy(positive=True)
        return bool(sp.simplify(f.subs(x, y) + f.subs(x, 1 / y) / y**2) == 0)
    if low.is_infinite != high.is_infinite:
        return False
    mirrored = -x if low.is_infinite else low + high - x
    return bool(f + f.subs(x, mirrored) == 0)


def _serve() -> None:
    while True:
        try:
            difference, values, seconds, may_be_odd = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        faulthandler.dump_traceback_later(seconds, exit=True)  # in case the parent is gone
        # With a free factor for each, the sum is 0 only if each term is.
        difference = sp.Add(*(sp.Dummy() * difference.xreplace(each) for each in values))
        if may_be_odd:
            difference = difference.replace(_is_odd, lambda _: sp.S.Zero)
        answer = YES if is_zero(difference) else NO
        faulthandler.cancel_dump_traceback_later()
        sys.stdout.buffer.write(answer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
