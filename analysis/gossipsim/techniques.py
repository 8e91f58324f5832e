"""Which works each method and technique comes from.

`python tests/analysis/references_page.py` writes docs/references.md from this.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from . import works
from .works import Work


@dataclass(frozen=True)
class Technique:
    # With what a scenario would write in backticks.
    name: str
    sources: tuple[Work, ...]
    # How `usage` knows it in a study. Without one, it is in the manual alone.
    key: str = ""


def _method(kind: str, *sources: Work) -> Technique:
    return Technique(f"`{kind}`", sources, f"method: {kind}")


def _choice(key: str, *sources: Work, known_as: str = "") -> Technique:
    return Technique(f"{known_as} (`{key}`)" if known_as else f"`{key}`", sources, key)


def _other(name: str, *sources: Work, key: str = "") -> Technique:
    return Technique(name, sources, key)


TECHNIQUES = {
    "Networked methods": [
        _method("async-admm", works.IUTZELER_2013),
        _method("sync-admm", works.IUTZELER_2013, works.BOYD_2011),
        _method("distributed-admmds+", works.WEN_2016),
        _method("daspdsds", works.WEN_2016),
        _other("ADMM+ and DAPD (Wen et al.'s methods with constant steps)", works.BIANCHI_2015,
               key="admm+"),
        _method("distributed-cdpd", works.FERCOQ_2015),
        _method("gradient-tracking", works.TIAN_2018),
        _method("pg-extra", works.SHI_2015),
        _method("sync-gradient", works.NEDIC_2009),
        _method("gossip-gradient", works.IUTZELER_2013, works.TSITSIKLIS_1986, works.BOYD_2006),
        _method("gossip-average", works.BOYD_2006),
        _method("push-sum", works.KEMPE_2003, works.HADJICOSTIS_2015),
        _method("nids", works.LI_2019, works.YUAN_2019),
        _method("diging", works.NEDIC_2017),
        _method("apapc", works.KOVALEV_2020),
        _method("choco-sgd", works.KOLOSKOVA_2019),
        _method("async-pg-extra", works.WU_2016),
        _method("accelerated-gossip", works.EVEN_2021),
        _method("push-diging", works.NEDIC_2017),
        _method("gradient-push", works.NEDIC_2015),
        _method("ad-psgd", works.LIAN_2018),
        _method("fedavg", works.MCMAHAN_2017),
        _method("scaffold", works.KARIMIREDDY_2020),
        _method("fedbuff", works.NGUYEN_2022),
        _method("led", works.ALGHUNAIM_2023),
        _method("lead", works.LIU_2021),
        _method("async-gradient", works.TSITSIKLIS_1986),
        _other("Synchronous rounds on an asynchronous network", works.AWERBUCH_1985),
    ],
    "One-machine solvers": [
        _method("pdsds", works.WEN_2016, works.VU_2013, works.CONDAT_2013),
        _method("admmds+", works.WEN_2016),
        _method("forward-backward", works.WEN_2016, works.COMBETTES_2005),
        _method("minibatch-admmds+", works.WEN_2016),
        _method("smpdsds", works.WEN_2016),
        _method("cdpd", works.FERCOQ_2015),
        _method("fista", works.BECK_2009),
        _other("FISTA's `restart`", works.ODONOGHUE_2012, key="restart"),
        _method("chambolle-pock", works.CHAMBOLLE_2011),
        _method("lbfgs", works.LIU_1989),
        _method("sdca", works.SHALEV_SHWARTZ_2013),
        _method("rcd", works.NECOARA_2014),
    ],
    "Learning": [
        _choice("estimator: sgd", works.ROBBINS_1951, known_as="Stochastic gradients"),
        _choice("estimator: saga", works.DEFAZIO_2014, known_as="SAGA"),
        _other("D-PSGD (`sync-gradient` with `batch`)", works.LIAN_2017, key="d-psgd"),
        _other("GT-SAGA (`diging` with `saga`)", works.XIN_2020, key="gt-saga"),
        _choice("local_steps", works.KOLOSKOVA_2020, known_as="Local SGD on a graph"),
        _other("Expected smoothness, in the steps for a minibatch", works.GOWER_2019),
        _choice("compression: top-k", works.STICH_2018),
        _choice("compression: random-k", works.STICH_2018),
        _choice("compression: quantize", works.ALISTARH_2017, known_as="QSGD"),
        _choice("momentum: heavy-ball", works.POLYAK_1964),
        _choice("momentum: nesterov", works.SUTSKEVER_2013),
        _choice("momentum: quasi-global", works.LIN_2021),
        _choice("weights: metropolis", works.XIAO_2005),
        _choice("weights: lazy", works.XIAO_2005),
        _choice("weights: max-degree", works.XIAO_2004),
        _choice("weights: best-constant", works.XIAO_2004),
    ],
    "Attacks and robust rules": [
        _choice("attack: alie", works.BARUCH_2019),
        _choice("attack: dissensus", works.HE_2022),
        _choice("aggregate: trimmed-mean", works.YIN_2018),
        _choice("aggregate: median", works.YIN_2018),
        _choice("aggregate: clipping", works.HE_2022),
        _choice("aggregate: ios", works.WU_2023),
    ],
    "Graphs and networks": [
        _choice("topology: erdos-renyi", works.GILBERT_1959, works.ERDOS_1959),
        _choice("topology: regular", works.BOLLOBAS_1980),
        _choice("topology: small-world", works.WATTS_1998),
        _choice("topology: scale-free", works.BARABASI_1999),
        _choice("topology: geometric", works.GILBERT_1961),
        _choice("topology: exponential", works.YING_2021),
        _choice("loss: burst", works.GILBERT_1960),
        _choice("neighbor_selection: fastest", works.BOYD_2006, works.SUN_2006),
        _other("Algebraic connectivity", works.FIEDLER_1973),
    ],
    "Problems and data": [
        _choice("problem: svm", works.CORTES_1995),
        _choice("problem: tv-regression", works.RUDIN_1992),
        _choice("problem: mlp", works.RUMELHART_1986),
        _other("The lasso", works.TIBSHIRANI_1996),
        _choice("split: dirichlet", works.HSU_2019),
        _other("LIBSVM's format, and its versions of heart_scale and a1a", works.CHANG_2011),
        _other("heart_scale", works.STATLOG_HEART),
        _other("a1a", works.BECKER_1996),
        _other("RCV1", works.LEWIS_2004),
        _other("The digits", works.ALPAYDIN_1998),
        _other("Fashion-MNIST", works.XIAO_2017),
    ],
    "Statistics": [
        _other("The interval of a median", works.THOMPSON_1936, key="interval"),
        _other("The sign test", works.DIXON_1946, key="sign test"),
        _other("Holm's correction", works.HOLM_1979, key="holm"),
    ],
    "Numerical methods": [
        _other("Conjugate gradients", works.HESTENES_1952),
        _other("The method of multipliers, for `fastest` and the optimum of `svm`",
               works.HESTENES_1969),
        _other("Lanczos iterations, for the spectrum of a large graph", works.LANCZOS_1950),
        _other("Arnoldi's method, for `expected_rate`", works.ARNOLDI_1951),
        _other("The approximate Cholesky factor of a Laplacian", works.KYNG_2016),
        _other("Elimination in a Laplacian without subtraction", works.GRASSMANN_1985),
        _other("Entries of an inverse from its factor", works.TAKAHASHI_1973),
        _other("Projection onto a simplex", works.MICHELOT_1986),
        _other("The layout of a graph", works.GANSNER_2004, works.BRANDES_2007),
        _other("Compensated sums", works.NEUMAIER_1974),
        _other("Division by a known divisor", works.BRISEBARRE_2004),
    ],
    "Random numbers": [
        _other("The xoshiro256++ generator", works.BLACKMAN_2021),
        _other("Exponential draws", works.MARSAGLIA_ZIGGURAT_2000),
        _other("Normal draws", works.MARSAGLIA_1964),
        _other("Gamma draws", works.MARSAGLIA_GAMMA_2000),
        _other("Weighted choices", works.WALKER_1977),
        _other("Random subsets", works.BENTLEY_1987),
        _other("The links of a sparse random graph", works.BATAGELJ_2005),
    ],
}

BY_KEY = {each.key: each for group in TECHNIQUES.values() for each in group if each.key}


def names_by_work(techniques: Iterable[Technique]) -> dict[Work, list[str]]:
    names: dict[Work, list[str]] = {}
    for technique in techniques:
        for work in technique.sources:
            names.setdefault(work, []).append(technique.name)
    return names
