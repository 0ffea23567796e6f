"""Writes the table that extremes.rs checks: python3 extremes.py [seed] [cases per family] > extremes.json

A case is a family, its arguments, an expolynomial's terms, whether it is ordinary, and rows of x, the smaller
tail (negated if it is the upper one) and the density. They come from textbook formulas in mpmath, with so
many digits that cancellation does no harm.
"""

import json
import math
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass, field

from mpmath import mp, mpf

mp.dps = 420
Function = Callable[[mpf], mpf]
Term = tuple[float, int, float]
# A tail whose kernel is below e to this power is 0 as a float.
NOTHING = -830
HALF = mpf(0.5)


@dataclass
class Law:
    arguments: dict[str, float]
    cdf: Function
    density: Function
    # Where to look for points.
    centre: float
    spread: float
    support: tuple[float, float] = (0.0, math.inf)
    terms: list[Term] = field(default_factory=list)


def exp(x: mpf) -> mpf:
    return mp.exp(x) if x > -1e40 else mpf(0)


def gamma_kernel(a: mpf, x: mpf) -> mpf:
    return a * mp.log(x) - x - mp.loggamma(a)


def gamma_cdf(a: mpf, x: mpf) -> mpf:
    if gamma_kernel(a, x) < NOTHING:
        return mpf(x > a)
    return exp(gamma_kernel(a, x)) / a * mp.hypsum(1, 1, "RR", [mpf(1), a + 1], x, maxterms=10**7)


def beta_kernel(a: mpf, b: mpf, odds: mpf) -> mpf:
    return a * mp.log(odds) - (a + b) * mp.log1p(odds) + mp.loggamma(a + b) - mp.loggamma(a) - mp.loggamma(b)


def beta_cdf(a: mpf, b: mpf, odds: mpf) -> mpf:
    if odds > 1:
        return 1 - beta_cdf(b, a, 1 / odds)
    if beta_kernel(a, b, odds) < NOTHING:
        return mpf(odds > a / b)
    series = mp.hypsum(2, 1, "RRR", [a + b, mpf(1), a + 1], odds / (1 + odds), maxterms=10**7)
    return exp(beta_kernel(a, b, odds)) / a * series


def phi(z: mpf) -> mpf:
    return exp(-z * z / 2) / mp.sqrt(2 * mp.pi)


def mills(z: mpf) -> mpf:
    if z > 1e6:
        return sum((-1) ** n * mp.fac2(2 * n - 1) / z ** (2 * n + 1) for n in range(50))
    return mp.erfc(z / mp.sqrt(2)) / 2 / phi(z)


def survival(z: mpf) -> mpf:
    return phi(z) * mills(z) if z >= 0 else 1 - survival(-z)


BELLS: dict[str, tuple[Function, Function]] = {
    "normal": (survival, phi),
    "cauchy": (lambda z: mp.atan2(1, z) / mp.pi, lambda z: 1 / (mp.pi * (1 + z * z))),
    "laplace": (lambda z: exp(-z) / 2 if z > 0 else 1 - exp(z) / 2, lambda z: exp(-abs(z)) / 2),
    "logistic": (
        lambda z: exp(min(-z, 0)) / (1 + exp(-abs(z))),
        lambda z: exp(-abs(z)) / (1 + exp(-abs(z))) ** 2,
    ),
}


def short(x: float, digits: int = 2) -> float:
    return float(f"{x:.{digits}g}")


def power(low: float, high: float) -> float:
    return short(10 ** random.uniform(low, high))


def expolynomial(terms: list[Term], low: float, high: float, centre: float, spread: float) -> Law:
    def primitive(x: mpf) -> mpf:
        def part(k: int, r: mpf) -> mpf:
            if r == 0:
                return x ** (k + 1) / (k + 1)
            return exp(r * x) * sum(
                (-1) ** j * math.perm(k, j) * x ** (k - j) / r ** (j + 1) for j in range(k + 1)
            )

        return mpf(0) if x == mp.inf else sum(c * part(k, mpf(r)) for c, k, r in terms)

    def cdf(x: mpf) -> mpf:
        with mp.workdps(1500):
            return (primitive(x) - start) / area

    with mp.workdps(1500):
        start = primitive(mpf(low))
        area = primitive(mpf(high)) - start
    ends = {"min": low} | ({"max": high} if high < math.inf else {})
    density: Function = lambda x: sum(c * x**k * exp(r * x) for c, k, r in terms) / area
    return Law(ends, cdf, density, centre, spread, (low, high), terms)


def own_density(ordinary: bool) -> Law:
    unit = 2.0 ** random.randint(*((-2, 3) if ordinary else (-40, 40)))
    match random.randrange(3 if ordinary else 6):
        case 0:
            return expolynomial([(1, 1, -1 / unit), (-unit, 0, -1 / unit)], unit, math.inf, 3 * unit, unit)
        case 1:
            return expolynomial([(1, 0, -1 / unit), (-1, 0, -3 / unit)], 0, 9 * unit, unit, unit)
        case 2:
            growth = power(-1, 0.3 if ordinary else 2.5)
            return expolynomial([(1, 2, growth / unit), (unit**2, 0, 0)], 0, unit, unit, unit / growth)
        case 3:
            k, rate = random.choice([7, 30, 64, 100]), power(-1.3, 2)
            return expolynomial([(1, k, -rate)], 0, math.inf, k / rate, k**0.5 / rate)
        case 4:
            low = power(1, 2.8) * unit
            high = random.choice([math.inf, low * (1 + power(-12, 0))])
            return expolynomial([(1, random.randrange(2), -1 / unit)], low, high, low, unit)
        case _:
            low = random.randint(1, 300) * unit
            high = low + unit
            return expolynomial([(-1, 2, 0), (low + high, 1, 0), (-low * high, 0, 0)], low, high, low, unit)


def draw(family: str, ordinary: bool) -> Law:
    def scale() -> float:
        return power(-1, 2) if ordinary else power(*random.choice([(-12, 12), (-300, 300)]))

    def shape() -> float:
        return power(-0.5, 1.5) if ordinary else random.choice([power(-12, 0), power(-2, 6), power(3, 6)])

    s, a, b = scale(), shape(), shape()
    S, A, B = mpf(s), mpf(a), mpf(b)
    offset = power(-1, 1) if ordinary else min(random.choice([power(-3, 2), power(0, 14.9)]), 1e305 / s)
    match family:
        case "exponential":
            return Law({"mean": s}, lambda x: 1 - exp(-x / S), lambda x: exp(-x / S) / S, s, 20 * s)
        case "uniform" | "triangular":
            low = random.choice([0, short(s * offset)])
            high = low + s
            L, H = mpf(low), mpf(high)
            if family == "uniform":
                ends = {"min": low, "max": high}
                return Law(ends, lambda x: (x - L) / (H - L), lambda x: 1 / (H - L), low, s, (low, high))
            m = low + s * random.choice([0, 1e-9, 0.3, 1])
            return Law(
                {"min": low, "mode": m, "max": high},
                lambda x: (x - L) ** 2 / (H - L) / (m - L) if x < m else 1 - (H - x) ** 2 / (H - L) / (H - m),
                lambda x: 2 / (H - L) * ((x - L) / (m - L) if x < m else (H - x) / (H - m)),
                m,
                s / 3,
                (low, high),
            )
        case "normal" | "cauchy" | "laplace" | "logistic":
            m = short(s * random.choice([offset, -offset / (5 if ordinary else 1)]))
            if family == "cauchy" and random.random() < 0.3 and not ordinary:
                m = math.copysign(scale(), m)
            above, height = BELLS[family]
            kept = above(-m / S)
            width = {"normal": s / max(1, -m / s), "cauchy": max(s, -m)}.get(family, s)
            return Law(
                {"mean": m, "sd": s} if family == "normal" else {"location": m, "scale": s},
                lambda x: 1 - above((x - m) / S) / kept,
                lambda x: height((x - m) / S) / S / kept,
                m if m > 0 else width,
                width,
            )
        case "folded_normal":
            m = short(s * offset)
            return Law(
                {"mean": m, "sd": s},
                lambda x: survival((m - x) / S) - survival((m + x) / S),
                lambda x: (phi((x - m) / S) + phi((x + m) / S)) / S,
                m,
                s,
            )
        case "lognormal":
            mu, sigma = short(math.log(s)), power(-1, 0.3) if ordinary else power(-13, 4)
            return Law(
                {"mu": mu, "sigma": sigma},
                lambda x: survival((mu - mp.log(x)) / sigma),
                lambda x: phi((mp.log(x) - mu) / sigma) / sigma / x,
                math.exp(mu),
                math.exp(mu) * sigma,
            )
        case "gamma" | "erlang" | "chi_squared":
            arguments = {"shape": a, "scale": s}
            if family == "erlang":
                arguments, A, S = {"k": math.ceil(a), "rate": s}, mpf(math.ceil(a)), 1 / S
            if family == "chi_squared":
                arguments, A, S = {"degrees": a}, A / 2, mpf(2)
            density: Function = lambda x: exp(gamma_kernel(A, x / S)) / x
            return Law(
                arguments,
                lambda x: gamma_cdf(A, x / S),
                density,
                float((A + 1) * S),
                float((A + 1) ** 0.5 * S),
            )
        case "inverse_gamma":
            return Law(
                {"shape": a, "scale": s},
                lambda x: 1 - gamma_cdf(A, S / x),
                lambda x: exp(gamma_kernel(A, S / x)) / x,
                s / (a + 1),
                s / (a + 1) ** 1.5,
            )
        case "weibull" | "rayleigh":
            arguments = {"shape": a, "scale": s}
            if family == "rayleigh":
                arguments, A, S = {"scale": s}, mpf(2), S * mp.sqrt(2)
            density = lambda x: A / x * (x / S) ** A * exp(-((x / S) ** A))
            return Law(arguments, lambda x: 1 - exp(-((x / S) ** A)), density, s, float(s / A))
        case "pareto":
            arguments = {"shape": a, "min": s}
            return Law(
                arguments, lambda x: 1 - (S / x) ** A, lambda x: A / x * (S / x) ** A, s, s / a, (s, math.inf)
            )
        case "inverse_gaussian":
            k = scale() if random.random() < 0.3 else short(s * (power(-1, 1) if ordinary else power(-7, 7)))
            z: Function = lambda x: mp.sqrt(k / x) * (x - S) / S
            return Law(
                {"mean": s, "shape": k},
                lambda x: survival(-z(x)) + phi(z(x)) * mills(mp.sqrt(k / x) * (x + S) / S),
                lambda x: phi(z(x)) * mp.sqrt(k / x) / x,
                min(s, k),
                float(S * mp.sqrt(S / k) if k > s else random.choice([k, 10 * S * S / k])),
            )
        case "beta":
            return Law(
                {"alpha": a, "beta": b},
                lambda x: beta_cdf(A, B, x / (1 - x)),
                lambda x: exp(beta_kernel(A, B, x / (1 - x))) / x / (1 - x),
                (a + 1) / (a + b + 2),
                math.sqrt((a + 1) * (b + 1) / (a + b + 2) ** 3),
                (0, 1),
            )
        case "fisher":
            centre = (a + 2) / (b + 2) * b / a
            return Law(
                {"numerator": a, "denominator": b},
                lambda x: beta_cdf(A / 2, B / 2, A * x / B),
                lambda x: exp(beta_kernel(A / 2, B / 2, A * x / B)) / x,
                centre,
                centre * math.sqrt(2 / (a + 2) + 2 / (b + 2)),
            )
        case "student":
            return Law(
                {"degrees": a},
                lambda x: beta_cdf(HALF, A / 2, x * x / A),
                lambda x: 2 * exp(beta_kernel(HALF, A / 2, x * x / A)) / x,
                min(1, a**0.5),
                min(1, a**0.5),
            )
        case _:
            return own_density(ordinary)


def points(law: Law) -> list[float]:
    low, high = law.support

    def around(reach: float) -> float:
        x = law.centre + law.spread * random.uniform(-reach, reach)
        digits = (
            4 + math.log10(max(1, abs(x) / law.spread)) if 0 < law.spread < math.inf and x < math.inf else 4
        )
        return short(x, int(min(17, digits)))

    candidates = [around(reach) for reach in (1, 2, 3, 10, 40, 40)]
    candidates += [power(-300, -100), power(100, 300), power(-100, 100), short(law.centre * power(-3, 3))]
    candidates += [low + short(min(law.spread, law.centre or math.inf) * power(-15, 0))]
    candidates += [high - short((high - low) * power(-15, 0))]
    return sorted({x for x in candidates if low < x < high})


def row(law: Law, x: float) -> list[float]:
    below = law.cdf(mpf(x))
    tail = abs(float(below)) if below <= 0.5 else -abs(float(1 - below))
    return [x, tail, short(min(float(law.density(mpf(x))), 1e308), 12)]


FAMILIES = """exponential uniform triangular erlang chi_squared rayleigh pareto weibull folded_normal lognormal
inverse_gamma inverse_gaussian laplace logistic cauchy student fisher gamma normal normal beta beta
expolynomial expolynomial""".split()


def main(seed: int = 1, count: int = 14) -> None:
    random.seed(seed)
    lines = []
    for family in FAMILIES:
        for index in range(count):
            ordinary = index % 7 == 0
            law = draw(family, ordinary)
            case = [
                family,
                list(law.arguments.items()),
                law.terms,
                ordinary,
                [row(law, x) for x in points(law)],
            ]
            lines.append(json.dumps(case, separators=(",", ":")))
    print("[\n" + ",\n".join(lines) + "\n]")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
