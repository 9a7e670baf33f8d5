"""Try to reduce an expression to zero. Run as a script, so that it can be stopped at any time.

It reads a pickled expression from its parent, and exits with status 0 only on success.
"""

import pickle
import sys

import sympy as sp


def is_zero(difference: sp.Expr) -> bool:
    """The cheap rewritings come first, as time may run out. None of them is numerical."""
    in_erf = sp.piecewise_fold(difference.doit()).rewrite(sp.erf)
    if in_erf.has(sp.Integral):
        return False
    steps = (lambda form: sp.expand(sp.numer(sp.together(form))), sp.expand_log, sp.simplify)
    return any(step(in_erf) == 0 for step in steps)


if __name__ == "__main__":
    sys.exit(0 if is_zero(pickle.load(sys.stdin.buffer)) else 1)
