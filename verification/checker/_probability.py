"""Moments, tails, transforms and entropies of laws."""

import sympy as sp
from sympy import (
    Abs,
    EulerGamma,
    I,
    Integral,
    Max,
    Min,
    Rational,
    asin,
    atan,
    besseli,
    besselk,
    beta,
    binomial,
    cos,
    cosh,
    digamma,
    erf,
    erfc,
    erfinv,
    exp,
    factorial,
    gamma,
    hyper,
    log,
    lowergamma,
    oo,
    pi,
    polylog,
    sin,
    sinh,
    sqrt,
    uppergamma,
    zeta,
)
from sympy.functions.special.beta_functions import betainc

from ._identity import (
    COUNT,
    HALF,
    REAL,
    SIGNED_UNIT,
    UNIT,
    a,
    above,
    b,
    c,
    h,
    j,
    k,
    m,
    mu,
    n,
    nu,
    on_the_line,
    over,
    p,
    q,
    r,
    s,
    sigma,
    t,
    total,
    x,
    y,
    z,
)
from ._identity import Identity as Is


def phi(z: sp.Expr) -> sp.Expr:
    return exp(-(z**2) / 2) / sqrt(2 * pi)


def Phi(z: sp.Expr) -> sp.Expr:
    return erfc(-z / sqrt(2)) / 2


def probit(level: sp.Expr) -> sp.Expr:
    return sqrt(2) * erfinv(2 * level - 1)


def entropy(density: sp.Expr) -> sp.Expr:
    return -density * log(density)


NORMAL = phi((x - mu) / sigma) / sigma
LOGNORMAL = phi((log(x) - mu) / sigma) / (sigma * x)
GAMMA = x ** (k - 1) * exp(-x) / gamma(k)
BETA = x ** (a - 1) * (1 - x) ** (b - 1) / beta(a, b)
WEIBULL = k * x ** (k - 1) * exp(-(x**k))
LEVY = sqrt(c / (2 * pi)) * x ** Rational(-3, 2) * exp(-c / (2 * x))
WALD = sqrt(s / (2 * pi * x**3)) * exp(-s * (x - m) ** 2 / (2 * m**2 * x))
STUDENT = (1 + x**2 / nu) ** (-(nu + 1) / 2) / (sqrt(nu) * beta(nu / 2, HALF))
GUMBEL = exp(-x - exp(-x))
LOGISTIC = exp(-x) / (1 + exp(-x)) ** 2
CAUCHY = s / (pi * (s**2 + x**2))
RAYLEIGH = x / s**2 * exp(-(x**2) / (2 * s**2))
POISSON = exp(-m) * m**j / factorial(j)
BINOMIAL = binomial(n, j) * p**j * (1 - p) ** (n - j)
WAVE = exp(I * t * x)
LINE, QUADRANT = ((x, -oo, oo), (y, -oo, oo)), ((x, 0, oo), (y, 0, oo))

IDENTITIES = [
    Is(
        "normal, fourth moment",
        mu**4 + 6 * mu**2 * sigma**2 + 3 * sigma**4,
        on_the_line(x**4 * NORMAL),
        {mu: REAL},
    ),
    Is(
        "normal, mgf",
        exp(mu * t + sigma**2 * t**2 / 2),
        on_the_line(exp(t * x) * NORMAL),
        {mu: REAL, t: REAL},
    ),
    Is(
        "normal, absolute moments",
        2 ** (p / 2) * gamma((p + 1) / 2) / sqrt(pi),
        on_the_line(Abs(x) ** p * phi(x)),
        {p: above(-1)},
    ),
    Is("normal, odd moment", 0, on_the_line(x**5 * phi(x / sigma))),
    Is(
        "folded normal, mean",
        2 * phi(mu) + mu * erf(mu / sqrt(2)),
        on_the_line(Abs(x) * phi(x - mu)),
        {mu: REAL},
    ),
    Is(
        "normal, entropy",
        log(2 * pi * sp.E * sigma**2) / 2,
        on_the_line(entropy(NORMAL)),
        {mu: REAL},
    ),
    Is(
        "normal, divergence",
        (sigma**2 + mu**2 - 1) / 2 - log(sigma),
        on_the_line(NORMAL * log(NORMAL / phi(x))),
        {mu: REAL},
    ),
    Is(
        "normal, loss function",
        phi(z) - z * Phi(-z),
        on_the_line(Max(x - z, 0) * phi(x)),
        {z: REAL},
    ),
    Is(
        "truncated normal, mean", phi(a) / Phi(-a), over(x * phi(x), a) / over(phi(x), a), {a: REAL}
    ),
    Is(
        "probit smoothing",
        Phi(a / sqrt(1 + b**2)),
        on_the_line(Phi(a + b * x) * phi(x)),
        {a: REAL, b: REAL},
    ),
    Is("larger of two normals", 1 / sqrt(pi), on_the_line(2 * x * Phi(x) * phi(x))),
    Is(
        "largest of four normals",
        6 * atan(sqrt(2)) / pi ** Rational(3, 2),
        on_the_line(4 * x * Phi(x) ** 3 * phi(x)),
    ),
    Is(
        "skew normal, mean",
        sqrt(2 / pi) * a / sqrt(1 + a**2),
        on_the_line(2 * x * phi(x) * Phi(a * x)),
        {a: REAL},
    ),
    Is("Craig's formula", Phi(-z), over(exp(-(z**2) / (2 * sin(x) ** 2)), 0, pi / 2) / pi),
    Is(
        "Sheppard's formula",
        asin(r) / (2 * pi),
        over(1 / (2 * pi * sqrt(1 - x**2)), 0, r),
        {r: SIGNED_UNIT},
    ),
    Is(
        "Black and Scholes",
        Phi(sigma / 2 - log(k) / sigma) - k * Phi(-sigma / 2 - log(k) / sigma),
        on_the_line(Max(exp(sigma * x - sigma**2 / 2) - k, 0) * phi(x)),
    ),
    Is(
        "lognormal, moments",
        exp(p * mu + p**2 * sigma**2 / 2),
        over(x**p * LOGNORMAL),
        {mu: REAL, p: REAL},
    ),
    Is(
        "lognormal, partial mean",
        exp(mu + sigma**2 / 2) * Phi((mu + sigma**2 - log(k)) / sigma),
        over(x * LOGNORMAL, k),
        {mu: REAL},
    ),
    Is("gamma, mean log", digamma(k), over(log(x) * GAMMA)),
    Is("gamma, variance of the log", sp.polygamma(1, k), over((log(x) - digamma(k)) ** 2 * GAMMA)),
    Is("gamma, entropy", k + sp.loggamma(k) + (1 - k) * digamma(k), over(entropy(GAMMA))),
    Is("gamma, distribution function", lowergamma(k, z) / gamma(k), over(GAMMA, 0, z)),
    Is("gamma, tail mean", uppergamma(k + 1, z) / gamma(k), over(x * GAMMA, z)),
    Is("gamma, mgf", (1 - t) ** -k, over(exp(t * x) * GAMMA), {t: sp.Interval.open(-oo, 1)}),
    Is("gamma, mean deviation", 2 * k**k * exp(-k) / gamma(k), over(Abs(x - k) * GAMMA)),
    Is("gamma, characteristic function", (1 - I * t) ** -k, over(WAVE * GAMMA), {t: REAL}),
    Is(
        "inverse gamma, mean",
        b / (a - 1),
        over(b**a * x**-a * exp(-b / x) / gamma(a)),
        {a: above(1)},
    ),
    Is(
        "chi, mean",
        sqrt(2) * gamma((k + 1) / 2) / gamma(k / 2),
        over(x**k * exp(-(x**2) / 2) / (2 ** (k / 2 - 1) * gamma(k / 2))),
    ),
    Is(
        "Euler's beta integral",
        gamma(a) * gamma(b) / gamma(a + b),
        over(x ** (a - 1) * (1 - x) ** (b - 1), 0, 1),
    ),
    Is("beta, mean log", digamma(a) - digamma(a + b), over(log(x) * BETA, 0, 1)),
    Is(
        "beta, distribution function", betainc(a, b, 0, z) / beta(a, b), over(BETA, 0, z), {z: UNIT}
    ),
    Is("beta, mgf", hyper([a], [a + b], t), over(exp(t * x) * BETA, 0, 1), {t: REAL}),
    Is("beta prime, mass", beta(a, b), over(x ** (a - 1) * (1 + x) ** (-a - b))),
    Is(
        "Kumaraswamy, mean",
        b * beta(1 + 1 / a, b),
        over(a * b * x**a * (1 - x**a) ** (b - 1), 0, 1),
    ),
    Is("arcsine, entropy", log(pi / 4), over(entropy(1 / (pi * sqrt(x * (1 - x)))), 0, 1)),
    Is("Weibull, mean", gamma(1 + 1 / k), over(x * WEIBULL)),
    Is("Weibull, entropy", EulerGamma * (1 - 1 / k) - log(k) + 1, over(entropy(WEIBULL))),
    Is("Fréchet, mean", gamma(1 - 1 / a), over(a * x**-a * exp(-(x**-a))), {a: above(1)}),
    Is("Gumbel, second moment", EulerGamma**2 + pi**2 / 6, on_the_line(x**2 * GUMBEL)),
    Is("Gumbel, entropy", EulerGamma + 1, on_the_line(entropy(GUMBEL))),
    Is(
        "Gumbel, mgf", gamma(1 - t), on_the_line(exp(t * x) * GUMBEL), {t: sp.Interval.open(-oo, 1)}
    ),
    Is("Gumbel, characteristic function", gamma(1 - I * t), on_the_line(WAVE * GUMBEL), {t: REAL}),
    Is("Gompertz, mean", exp(h) * sp.expint(1, h), over(exp(-h * (exp(x) - 1)))),
    Is("logistic, variance", pi**2 / 3, on_the_line(x**2 * LOGISTIC)),
    Is(
        "logistic, characteristic function",
        pi * t / sinh(pi * t),
        on_the_line(WAVE * LOGISTIC),
        {t: REAL},
    ),
    Is(
        "hyperbolic secant, cosine transform",
        1 / cosh(t),
        on_the_line(cos(t * x) / (2 * cosh(pi * x / 2))),
        {t: REAL},
    ),
    Is(
        "Laplace, characteristic function",
        exp(I * mu * t) / (1 + t**2),
        on_the_line(WAVE * exp(-Abs(x - mu)) / 2),
        {mu: REAL, t: REAL},
    ),
    Is("uniform, characteristic function", (exp(I * t) - 1) / (I * t), over(WAVE, 0, 1), {t: REAL}),
    Is("Cauchy, characteristic function", exp(-s * Abs(t)), on_the_line(WAVE * CAUCHY), {t: REAL}),
    Is("Cauchy, entropy", log(4 * pi * s), on_the_line(entropy(CAUCHY))),
    Is(
        "Cauchy, fractional moments",
        s**p / cos(pi * p / 2),
        on_the_line(Abs(x) ** p * CAUCHY),
        {p: SIGNED_UNIT},
    ),
    Is("Cauchy, mean log", 0, over(log(x) / (1 + x**2))),
    Is(
        "Cauchy, convolution",
        2 / (pi * (4 + z**2)),
        on_the_line(1 / (pi**2 * (1 + x**2) * (1 + (z - x) ** 2))),
        {z: REAL},
    ),
    Is("Student, variance", nu / (nu - 2), on_the_line(x**2 * STUDENT), {nu: above(2)}),
    Is(
        "Student, information",
        (nu + 1) / (nu + 3),
        on_the_line(((nu + 1) * x / (nu + x**2)) ** 2 * STUDENT),
    ),
    Is(
        "Student, characteristic function",
        2 * (sqrt(nu) * t / 2) ** (nu / 2) * besselk(nu / 2, sqrt(nu) * t) / gamma(nu / 2),
        on_the_line(cos(t * x) * STUDENT),
    ),
    Is("Pareto, mean log", log(m) + 1 / a, over(log(x) * a * m**a * x ** (-a - 1), m)),
    Is("Burr, mean", k * beta(k - 1 / c, 1 + 1 / c), over((1 + x**c) ** -k), {k: above(1 / c)}),
    Is("Rayleigh, entropy", 1 + log(s / sqrt(2)) + EulerGamma / 2, over(entropy(RAYLEIGH))),
    Is("Rice, mass", 1, over(x * exp(-(x**2 + m**2) / 2) * besseli(0, m * x))),
    Is(
        "von Mises, mean cosine",
        besseli(1, k) / besseli(0, k),
        over(cos(x) * exp(k * cos(x)), -pi, pi) / over(exp(k * cos(x)), -pi, pi),
    ),
    Is(
        "semicircle, Catalan moments",
        binomial(2 * n, n) / (n + 1),
        over(x ** (2 * n) * sqrt(4 - x**2), -2, 2) / (2 * pi),
        {n: COUNT},
    ),
    Is(
        "Marchenko and Pastur, second moment",
        1 + q,
        over(
            x * sqrt(((1 + sqrt(q)) ** 2 - x) * (x - (1 - sqrt(q)) ** 2)) / (2 * pi * q),
            (1 - sqrt(q)) ** 2,
            (1 + sqrt(q)) ** 2,
        ),
        {q: UNIT},
    ),
    Is("inverse Gaussian, variance", m**3 / s, over((x - m) ** 2 * WALD)),
    Is(
        "inverse Gaussian, distribution function",
        Phi(sqrt(s / z) * (z / m - 1)) + exp(2 * s / m) * Phi(-sqrt(s / z) * (z / m + 1)),
        over(WALD, 0, z),
    ),
    Is(
        "generalised inverse Gaussian, mass",
        2 * (b / a) ** (p / 2) * besselk(p, sqrt(a * b)),
        over(x ** (p - 1) * exp(-(a * x + b / x) / 2)),
        {p: REAL},
    ),
    Is("product of normals, variance", 1, on_the_line(x**2 * besselk(0, Abs(x)) / pi)),
    Is(
        "Lévy, fractional moments",
        (c / 2) ** p * gamma(HALF - p) / sqrt(pi),
        over(x**p * LEVY),
        {p: sp.Interval.open(-oo, HALF)},
    ),
    Is("Lévy, mean log", log(2 * c) + EulerGamma, over(log(x) * LEVY)),
    Is("Lévy, cosine transform", exp(-sqrt(c * t)) * cos(sqrt(c * t)), over(cos(t * x) * LEVY)),
    Is(
        "Lévy measure of a subordinator",
        gamma(1 - a) * s**a / a,
        over((1 - exp(-s * x)) * x ** (-1 - a)),
        {a: UNIT},
    ),
    Is(
        "Lévy measure of a stable law",
        pi * t**a / (2 * gamma(1 + a) * sin(pi * a / 2)),
        over((1 - cos(t * x)) * x ** (-1 - a)),
        {a: sp.Interval.open(0, 2)},
    ),
    Is(
        "Gil-Pelaez inversion",
        Phi(z),
        HALF + over(sin(z * x) * exp(-(x**2) / 2) / x) / pi,
        {z: REAL},
    ),
    Is("normal quantiles, variance", 1, over(probit(x) ** 2, 0, 1)),
    Is("normal quantiles, L-scale", 1 / sqrt(pi), over((2 * x - 1) * probit(x), 0, 1)),
    Is(
        "lognormal quantiles, Lorenz curve",
        exp(sigma**2 / 2) * Phi(probit(p) - sigma),
        over(exp(sigma * probit(x)), 0, p),
        {p: UNIT},
    ),
    Is(
        "logistic quantiles, shortfall",
        -p * log(p) - (1 - p) * log(1 - p),
        over(log(x / (1 - x)), p, 1),
        {p: UNIT},
    ),
    Is(
        "Weibull quantiles, shortfall",
        uppergamma(1 + 1 / k, -log(1 - p)),
        over((-log(1 - x)) ** (1 / k), p, 1),
        {p: UNIT},
    ),
    Is("largest of n exponentials", sp.harmonic(n), over(1 - (1 - exp(-x)) ** n), {n: (1, oo)}),
    Is(
        "exponential, mean difference",
        1 / k,
        Integral(Abs(x - y) * k**2 * exp(-k * (x + y)), *QUADRANT),
    ),
    Is("normal, mean difference", 2 / sqrt(pi), Integral(Abs(x - y) * phi(x) * phi(y), *LINE)),
    Is("uniform, mean difference", a / 3, Integral(Abs(x - y) / a**2, (x, 0, a), (y, 0, a))),
    Is(
        "race of two exponentials",
        a / (a + b),
        Integral(a * b * exp(-a * x - b * y), (x, 0, y), (y, 0, oo)),
    ),
    Is(
        "normal orthant",
        Rational(1, 4) + asin(r) / (2 * pi),
        Integral(
            exp(-(x**2 - 2 * r * x * y + y**2) / (2 * (1 - r**2))) / (2 * pi * sqrt(1 - r**2)),
            *QUADRANT,
        ),
        {r: SIGNED_UNIT},
    ),
    Is(
        "Brownian bridge, variance of its mean",
        Rational(1, 12),
        Integral(Min(x, y) - x * y, (x, 0, 1), (y, 0, 1)),
    ),
    Is(
        "Dirichlet, mass",
        gamma(a) * gamma(b) / gamma(a + b + 1),
        Integral(x ** (a - 1) * y ** (b - 1), (x, 0, 1 - y), (y, 0, 1)),
        {a: (1, 5), b: (1, 5)},
    ),
    Is("Poisson, generating function", exp(m * (z - 1)), total(z**j * POISSON), {z: REAL}),
    Is(
        "Poisson, distribution function",
        uppergamma(n + 1, m) / factorial(n),
        total(POISSON, 0, n),
        {n: COUNT},
    ),
    Is("Poisson, collision", exp(-2 * m) * besseli(0, 2 * m), total(POISSON**2)),
    Is(
        "binomial, variance",
        n * p * (1 - p),
        total((j - n * p) ** 2 * BINOMIAL, 0, n),
        {n: (1, oo), p: UNIT},
    ),
    Is(
        "binomial, mean reciprocal",
        (1 - (1 - p) ** (n + 1)) / ((n + 1) * p),
        total(BINOMIAL / (j + 1), 0, n),
        {n: COUNT, p: UNIT},
    ),
    Is(
        "geometric, entropy",
        -log(p) - (1 - p) * log(1 - p) / p,
        total(entropy(p * (1 - p) ** j)),
        {p: UNIT},
    ),
    Is(
        "negative binomial, mean",
        r * (1 - p) / p,
        total(j * binomial(j + r - 1, j) * p**r * (1 - p) ** j),
        {p: UNIT},
    ),
    Is("Zipf, mean", zeta(s - 1) / zeta(s), total(j ** (1 - s), 1) / zeta(s), {s: above(2)}),
    Is("Yule and Simon, mass", 1, total(r * beta(j, r + 1), 1)),
    Is("logarithmic series", polylog(2, p), total(p**j / j**2, 1), {p: (-1, 1)}),
    Is("random walk, first return", 1, total(binomial(2 * j, j) / ((2 * j - 1) * 4**j), 1)),
    Is(
        "Kolmogorov's law, both series",
        sqrt(2 * pi) / z * total(exp(-((2 * j - 1) ** 2) * pi**2 / (8 * z**2)), 1),
        total((-1) ** j * exp(-2 * j**2 * z**2), -oo),
    ),
]
