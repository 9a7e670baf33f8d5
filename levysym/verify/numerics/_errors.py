"""The ways in which a number fails to come out. `check` turns each into part of a verdict."""


class Undefined(ArithmeticError):
    """An expression has no finite, real value at a point."""


class Imprecise(ArithmeticError):
    """Rounding hides a value at this precision. More digits may reveal it."""


class Untrusted(ArithmeticError):
    """The quadrature did not reach the accuracy asked for."""


class Divergent(Untrusted):
    """An integral grows without bound."""


class OutOfTime(Exception):
    """The time for a point, or for the whole check, is used up."""
