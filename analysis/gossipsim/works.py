"""The published works that reports and docs/references.md cite.

A year is that of the venue, or without one that of the preprint.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    authors: str
    year: int | None
    title: str
    venue: str = ""
    arxiv: str = ""
    doi: str = ""

    @property
    def byline(self) -> str:
        return f"{self.authors} ({self.year})" if self.year else self.authors

    @property
    def addresses(self) -> dict[str, str]:
        """For each identifier that it has."""
        found = {}
        if self.arxiv:
            found[f"arXiv:{self.arxiv}"] = f"https://arxiv.org/abs/{self.arxiv}"
        if self.doi:
            found[f"doi:{self.doi}"] = f"https://doi.org/{self.doi}"
        return found


ALGHUNAIM_2023 = Work(
    "S. A. Alghunaim", 2023,
    "Local exact-diffusion for decentralized optimization and learning",
    arxiv="2302.00620")
ALISTARH_2017 = Work(
    "D. Alistarh, D. Grubic, J. Li, R. Tomioka and M. Vojnovic", 2017,
    "QSGD: communication-efficient SGD via gradient quantization and encoding",
    "NeurIPS", arxiv="1610.02132")
ALPAYDIN_1998 = Work(
    "E. Alpaydin and C. Kaynak", 1998,
    "Optical recognition of handwritten digits",
    "UCI Machine Learning Repository", doi="10.24432/C50P49")
ARNOLDI_1951 = Work(
    "W. E. Arnoldi", 1951,
    "The principle of minimized iterations in the solution of the matrix eigenvalue problem",
    "Quarterly of Applied Mathematics 9, 17–29", doi="10.1090/qam/42792")
AWERBUCH_1985 = Work(
    "B. Awerbuch", 1985,
    "Complexity of network synchronization",
    "Journal of the ACM 32(4), 804–823", doi="10.1145/4221.4227")
BARABASI_1999 = Work(
    "A.-L. Barabási and R. Albert", 1999,
    "Emergence of scaling in random networks",
    "Science 286(5439), 509–512", doi="10.1126/science.286.5439.509")
BARUCH_2019 = Work(
    "G. Baruch, M. Baruch and Y. Goldberg", 2019,
    "A little is enough: circumventing defenses for distributed learning",
    "NeurIPS", arxiv="1902.06156")
BATAGELJ_2005 = Work(
    "V. Batagelj and U. Brandes", 2005,
    "Efficient generation of large random networks",
    "Physical Review E 71, 036113", doi="10.1103/PhysRevE.71.036113")
BECK_2009 = Work(
    "A. Beck and M. Teboulle", 2009,
    "A fast iterative shrinkage-thresholding algorithm for linear inverse problems",
    "SIAM Journal on Imaging Sciences 2(1), 183–202", doi="10.1137/080716542")
BECKER_1996 = Work(
    "B. Becker and R. Kohavi", 1996,
    "Adult",
    "UCI Machine Learning Repository", doi="10.24432/C5XW20")
BENTLEY_1987 = Work(
    "J. Bentley and B. Floyd", 1987,
    "Programming pearls: a sample of brilliance",
    "Communications of the ACM 30(9), 754–757", doi="10.1145/30401.315746")
BIANCHI_2015 = Work(
    "P. Bianchi, W. Hachem and F. Iutzeler", 2015,
    "A coordinate descent primal-dual algorithm and application to distributed asynchronous "
    "optimization",
    arxiv="1407.0898v3")
BLACKMAN_2021 = Work(
    "D. Blackman and S. Vigna", 2021,
    "Scrambled linear pseudorandom number generators",
    "ACM Transactions on Mathematical Software 47(4), 1–32", doi="10.1145/3460772")
BOLLOBAS_1980 = Work(
    "B. Bollobás", 1980,
    "A probabilistic proof of an asymptotic formula for the number of labelled regular graphs",
    "European Journal of Combinatorics 1(4), 311–316", doi="10.1016/S0195-6698(80)80030-8")
BOYD_2006 = Work(
    "S. Boyd, A. Ghosh, B. Prabhakar and D. Shah", 2006,
    "Randomized gossip algorithms",
    "IEEE Transactions on Information Theory 52(6), 2508–2530", doi="10.1109/TIT.2006.874516")
BOYD_2011 = Work(
    "S. Boyd, N. Parikh, E. Chu, B. Peleato and J. Eckstein", 2011,
    "Distributed optimization and statistical learning via the alternating direction method of "
    "multipliers",
    "Foundations and Trends in Machine Learning 3(1), 1–122", doi="10.1561/2200000016")
BRANDES_2007 = Work(
    "U. Brandes and C. Pich", 2007,
    "Eigensolver methods for progressive multidimensional scaling of large data",
    "Graph Drawing, LNCS 4372, 42–53", doi="10.1007/978-3-540-70904-6_6")
BRISEBARRE_2004 = Work(
    "N. Brisebarre, J.-M. Muller and S. K. Raina", 2004,
    "Accelerating correctly rounded floating-point division when the divisor is known in advance",
    "IEEE Transactions on Computers 53(8), 1069–1072")
CHAMBOLLE_2011 = Work(
    "A. Chambolle and T. Pock", 2011,
    "A first-order primal-dual algorithm for convex problems with applications to imaging",
    "Journal of Mathematical Imaging and Vision 40(1), 120–145", doi="10.1007/s10851-010-0251-1")
CHANG_2011 = Work(
    "C.-C. Chang and C.-J. Lin", 2011,
    "LIBSVM: a library for support vector machines",
    "ACM Transactions on Intelligent Systems and Technology 2(3), 27",
    doi="10.1145/1961189.1961199")
COMBETTES_2005 = Work(
    "P. L. Combettes and V. R. Wajs", 2005,
    "Signal recovery by proximal forward-backward splitting",
    "Multiscale Modeling and Simulation 4(4), 1168–1200", doi="10.1137/050626090")
CONDAT_2013 = Work(
    "L. Condat", 2013,
    "A primal-dual splitting method for convex optimization involving Lipschitzian, proximable "
    "and linear composite terms",
    "Journal of Optimization Theory and Applications 158(2), 460–479",
    doi="10.1007/s10957-012-0245-9")
CORTES_1995 = Work(
    "C. Cortes and V. Vapnik", 1995,
    "Support-vector networks",
    "Machine Learning 20(3), 273–297", doi="10.1007/BF00994018")
DEFAZIO_2014 = Work(
    "A. Defazio, F. Bach and S. Lacoste-Julien", 2014,
    "SAGA: a fast incremental gradient method with support for non-strongly convex composite "
    "objectives",
    "NeurIPS", arxiv="1407.0202")
DIXON_1946 = Work(
    "W. J. Dixon and A. M. Mood", 1946,
    "The statistical sign test",
    "Journal of the American Statistical Association 41(236), 557–566",
    doi="10.1080/01621459.1946.10501898")
ERDOS_1959 = Work(
    "P. Erdős and A. Rényi", 1959,
    "On random graphs I",
    "Publicationes Mathematicae Debrecen 6, 290–297", doi="10.5486/PMD.1959.6.3-4.12")
EVEN_2021 = Work(
    "M. Even, R. Berthier, F. Bach, N. Flammarion, H. Hendrikx, P. Gaillard, L. Massoulié and A. "
    "Taylor", 2021,
    "A continuized view on Nesterov acceleration for stochastic gradient descent and randomized "
    "gossip",
    "NeurIPS", arxiv="2106.07644")
FERCOQ_2015 = Work(
    "O. Fercoq and P. Bianchi", 2015,
    "A coordinate descent primal-dual algorithm with large step size and possibly non separable "
    "functions",
    arxiv="1508.04625")
FIEDLER_1973 = Work(
    "M. Fiedler", 1973,
    "Algebraic connectivity of graphs",
    "Czechoslovak Mathematical Journal 23(2), 298–305", doi="10.21136/CMJ.1973.101168")
GANSNER_2004 = Work(
    "E. R. Gansner, Y. Koren and S. North", 2004,
    "Graph drawing by stress majorization",
    "Graph Drawing, LNCS 3383, 239–250", doi="10.1007/978-3-540-31843-9_25")
GILBERT_1959 = Work(
    "E. N. Gilbert", 1959,
    "Random graphs",
    "Annals of Mathematical Statistics 30(4), 1141–1144", doi="10.1214/aoms/1177706098")
GILBERT_1960 = Work(
    "E. N. Gilbert", 1960,
    "Capacity of a burst-noise channel",
    "Bell System Technical Journal 39(5), 1253–1265", doi="10.1002/j.1538-7305.1960.tb03959.x")
GILBERT_1961 = Work(
    "E. N. Gilbert", 1961,
    "Random plane networks",
    "Journal of the Society for Industrial and Applied Mathematics 9(4), 533–543",
    doi="10.1137/0109045")
GOWER_2019 = Work(
    "R. M. Gower, N. Loizou, X. Qian, A. Sailanbayev, E. Shulgin and P. Richtárik", 2019,
    "SGD: general analysis and improved rates",
    "ICML", arxiv="1901.09401")
GRASSMANN_1985 = Work(
    "W. K. Grassmann, M. I. Taksar and D. P. Heyman", 1985,
    "Regenerative analysis and steady state distributions for Markov chains",
    "Operations Research 33(5), 1107–1116", doi="10.1287/opre.33.5.1107")
HADJICOSTIS_2015 = Work(
    "C. N. Hadjicostis, N. H. Vaidya and A. D. Domínguez-García", 2015,
    "Robust distributed average consensus via exchange of running sums",
    "IEEE Transactions on Automatic Control", doi="10.1109/TAC.2015.2471695")
HE_2022 = Work(
    "L. He, S. P. Karimireddy and M. Jaggi", 2022,
    "Byzantine-robust decentralized learning via ClippedGossip",
    arxiv="2202.01545")
HESTENES_1952 = Work(
    "M. R. Hestenes and E. Stiefel", 1952,
    "Methods of conjugate gradients for solving linear systems",
    "Journal of Research of the National Bureau of Standards 49(6), 409–436",
    doi="10.6028/jres.049.044")
HESTENES_1969 = Work(
    "M. R. Hestenes", 1969,
    "Multiplier and gradient methods",
    "Journal of Optimization Theory and Applications 4(5), 303–320", doi="10.1007/BF00927673")
HOLM_1979 = Work(
    "S. Holm", 1979,
    "A simple sequentially rejective multiple test procedure",
    "Scandinavian Journal of Statistics 6(2), 65–70")
HSU_2019 = Work(
    "T.-M. H. Hsu, H. Qi and M. Brown", 2019,
    "Measuring the effects of non-identical data distribution for federated visual classification",
    arxiv="1909.06335")
IUTZELER_2013 = Work(
    "F. Iutzeler, P. Bianchi, P. Ciblat and W. Hachem", 2013,
    "Asynchronous distributed optimization using a randomized alternating direction method of "
    "multipliers",
    "IEEE Conference on Decision and Control, 3671–3676", arxiv="1303.2837",
    doi="10.1109/CDC.2013.6760448")
KARIMIREDDY_2020 = Work(
    "S. P. Karimireddy, S. Kale, M. Mohri, S. J. Reddi, S. U. Stich and A. T. Suresh", 2020,
    "SCAFFOLD: stochastic controlled averaging for federated learning",
    "ICML", arxiv="1910.06378")
KEMPE_2003 = Work(
    "D. Kempe, A. Dobra and J. Gehrke", 2003,
    "Gossip-based computation of aggregate information",
    "IEEE Symposium on Foundations of Computer Science, 482–491", doi="10.1109/SFCS.2003.1238221")
KOLOSKOVA_2019 = Work(
    "A. Koloskova, S. U. Stich and M. Jaggi", 2019,
    "Decentralized stochastic optimization and gossip algorithms with compressed communication",
    "ICML", arxiv="1902.00340")
KOLOSKOVA_2020 = Work(
    "A. Koloskova, N. Loizou, S. Boreiri, M. Jaggi and S. U. Stich", 2020,
    "A unified theory of decentralized SGD with changing topology and local updates",
    "ICML", arxiv="2003.10422")
KOVALEV_2020 = Work(
    "D. Kovalev, A. Salim and P. Richtárik", 2020,
    "Optimal and practical algorithms for smooth and strongly convex decentralized optimization",
    "NeurIPS", arxiv="2006.11773")
KYNG_2016 = Work(
    "R. Kyng and S. Sachdeva", 2016,
    "Approximate Gaussian elimination for Laplacians: fast, sparse, and simple",
    "IEEE Symposium on Foundations of Computer Science", arxiv="1605.02353")
LANCZOS_1950 = Work(
    "C. Lanczos", 1950,
    "An iteration method for the solution of the eigenvalue problem of linear differential and "
    "integral operators",
    "Journal of Research of the National Bureau of Standards 45(4), 255–282",
    doi="10.6028/jres.045.026")
LEWIS_2004 = Work(
    "D. D. Lewis, Y. Yang, T. G. Rose and F. Li", 2004,
    "RCV1: a new benchmark collection for text categorization research",
    "Journal of Machine Learning Research 5, 361–397")
LIN_2021 = Work(
    "T. Lin, S. P. Karimireddy, S. U. Stich and M. Jaggi", 2021,
    "Quasi-global momentum: accelerating decentralized deep learning on heterogeneous data",
    "ICML", arxiv="2102.04761")
LIU_2021 = Work(
    "X. Liu, Y. Li, R. Wang, J. Tang and M. Yan", 2021,
    "Linear convergent decentralized optimization with compression",
    "ICLR", arxiv="2007.00232")
LI_2019 = Work(
    "Z. Li, W. Shi and M. Yan", 2019,
    "A decentralized proximal-gradient method with network independent step-sizes and separated "
    "convergence rates",
    "IEEE Transactions on Signal Processing 67(17), 4494–4506", arxiv="1704.07807")
LIAN_2017 = Work(
    "X. Lian, C. Zhang, H. Zhang, C.-J. Hsieh, W. Zhang and J. Liu", 2017,
    "Can decentralized algorithms outperform centralized algorithms? A case study for "
    "decentralized parallel stochastic gradient descent",
    "NeurIPS", arxiv="1705.09056")
LIAN_2018 = Work(
    "X. Lian, W. Zhang, C. Zhang and J. Liu", 2018,
    "Asynchronous decentralized parallel stochastic gradient descent",
    "ICML", arxiv="1710.06952")
LIU_1989 = Work(
    "D. C. Liu and J. Nocedal", 1989,
    "On the limited memory BFGS method for large scale optimization",
    "Mathematical Programming 45, 503–528", doi="10.1007/BF01589116")
MARSAGLIA_1964 = Work(
    "G. Marsaglia and T. A. Bray", 1964,
    "A convenient method for generating normal variables",
    "SIAM Review 6(3), 260–264", doi="10.1137/1006063")
MARSAGLIA_GAMMA_2000 = Work(
    "G. Marsaglia and W. W. Tsang", 2000,
    "A simple method for generating gamma variables",
    "ACM Transactions on Mathematical Software 26(3), 363–372", doi="10.1145/358407.358414")
MARSAGLIA_ZIGGURAT_2000 = Work(
    "G. Marsaglia and W. W. Tsang", 2000,
    "The ziggurat method for generating random variables",
    "Journal of Statistical Software 5(8), 1–7", doi="10.18637/jss.v005.i08")
MCMAHAN_2017 = Work(
    "H. B. McMahan, E. Moore, D. Ramage, S. Hampson and B. Agüera y Arcas", 2017,
    "Communication-efficient learning of deep networks from decentralized data",
    "AISTATS", arxiv="1602.05629")
MICHELOT_1986 = Work(
    "C. Michelot", 1986,
    "A finite algorithm for finding the projection of a point onto the canonical simplex of Rⁿ",
    "Journal of Optimization Theory and Applications 50(1), 195–200", doi="10.1007/BF00938486")
NECOARA_2014 = Work(
    "I. Necoara and A. Patrascu", 2014,
    "A random coordinate descent algorithm for optimization problems with composite objective "
    "function and linear coupled constraints",
    "Computational Optimization and Applications 57(2), 307–337", doi="10.1007/s10589-013-9598-8")
NEDIC_2009 = Work(
    "A. Nedić and A. Ozdaglar", 2009,
    "Distributed subgradient methods for multi-agent optimization",
    "IEEE Transactions on Automatic Control 54(1), 48–61", doi="10.1109/TAC.2008.2009515")
NEDIC_2015 = Work(
    "A. Nedić and A. Olshevsky", 2015,
    "Distributed optimization over time-varying directed graphs",
    "IEEE Transactions on Automatic Control 60(3), 601–615", arxiv="1303.2289")
NEDIC_2017 = Work(
    "A. Nedić, A. Olshevsky and W. Shi", 2017,
    "Achieving geometric convergence for distributed optimization over time-varying graphs",
    "SIAM Journal on Optimization 27(4), 2597–2633", arxiv="1607.03218")
NEUMAIER_1974 = Work(
    "A. Neumaier", 1974,
    "Rundungsfehleranalyse einiger Verfahren zur Summation endlicher Summen",
    "Zeitschrift für Angewandte Mathematik und Mechanik 54(1), 39–51",
    doi="10.1002/zamm.19740540106")
NGUYEN_2022 = Work(
    "J. Nguyen, K. Malik, H. Zhan, A. Yousefpour, M. Rabbat, M. Malek and D. Huba", 2022,
    "Federated learning with buffered asynchronous aggregation",
    "AISTATS", arxiv="2106.06639")
ODONOGHUE_2012 = Work(
    "B. O'Donoghue and E. Candès", 2012,
    "Adaptive restart for accelerated gradient schemes",
    arxiv="1204.3982")
POLYAK_1964 = Work(
    "B. T. Polyak", 1964,
    "Some methods of speeding up the convergence of iteration methods",
    "USSR Computational Mathematics and Mathematical Physics 4(5), 1–17",
    doi="10.1016/0041-5553(64)90137-5")
ROBBINS_1951 = Work(
    "H. Robbins and S. Monro", 1951,
    "A stochastic approximation method",
    "Annals of Mathematical Statistics 22(3), 400–407", doi="10.1214/aoms/1177729586")
RUDIN_1992 = Work(
    "L. I. Rudin, S. Osher and E. Fatemi", 1992,
    "Nonlinear total variation based noise removal algorithms",
    "Physica D 60, 259–268", doi="10.1016/0167-2789(92)90242-F")
RUMELHART_1986 = Work(
    "D. E. Rumelhart, G. E. Hinton and R. J. Williams", 1986,
    "Learning representations by back-propagating errors",
    "Nature 323, 533–536", doi="10.1038/323533a0")
SHALEV_SHWARTZ_2013 = Work(
    "S. Shalev-Shwartz and T. Zhang", 2013,
    "Stochastic dual coordinate ascent methods for regularized loss minimization",
    "Journal of Machine Learning Research 14, 567–599", arxiv="1209.1873")
SHI_2015 = Work(
    "W. Shi, Q. Ling, G. Wu and W. Yin", 2015,
    "A proximal gradient algorithm for decentralized composite optimization",
    "IEEE Transactions on Signal Processing 63(22), 6013–6023", doi="10.1109/TSP.2015.2461520")
STATLOG_HEART = Work(
    "UCI Machine Learning Repository", None,
    "Statlog (Heart)",
    doi="10.24432/C57303")
STICH_2018 = Work(
    "S. U. Stich, J.-B. Cordonnier and M. Jaggi", 2018,
    "Sparsified SGD with memory",
    "NeurIPS", arxiv="1809.07599")
SUN_2006 = Work(
    "J. Sun, S. Boyd, L. Xiao and P. Diaconis", 2006,
    "The fastest mixing Markov process on a graph and a connection to a maximum variance "
    "unfolding problem",
    "SIAM Review 48(4), 681–699", doi="10.1137/S0036144504443821")
SUTSKEVER_2013 = Work(
    "I. Sutskever, J. Martens, G. Dahl and G. Hinton", 2013,
    "On the importance of initialization and momentum in deep learning",
    "ICML")
TAKAHASHI_1973 = Work(
    "K. Takahashi, J. Fagan and M.-S. Chin", 1973,
    "Formation of a sparse bus impedance matrix and its application to short circuit study",
    "8th PICA Conference")
THOMPSON_1936 = Work(
    "W. R. Thompson", 1936,
    "On confidence ranges for the median and other expectation distributions for populations of "
    "unknown distribution form",
    "Annals of Mathematical Statistics 7(3), 122–128", doi="10.1214/aoms/1177732502")
TIAN_2018 = Work(
    "Y. Tian, Y. Sun and G. Scutari", 2018,
    "Achieving linear convergence in distributed asynchronous multi-agent optimization",
    arxiv="1803.10359")
TIBSHIRANI_1996 = Work(
    "R. Tibshirani", 1996,
    "Regression shrinkage and selection via the lasso",
    "Journal of the Royal Statistical Society B 58(1), 267–288",
    doi="10.1111/j.2517-6161.1996.tb02080.x")
TSITSIKLIS_1986 = Work(
    "J. N. Tsitsiklis, D. P. Bertsekas and M. Athans", 1986,
    "Distributed asynchronous deterministic and stochastic gradient optimization algorithms",
    "IEEE Transactions on Automatic Control 31(9), 803–812", doi="10.1109/TAC.1986.1104412")
VU_2013 = Work(
    "B. C. Vũ", 2013,
    "A splitting algorithm for dual monotone inclusions involving cocoercive operators",
    "Advances in Computational Mathematics 38(3), 667–681", doi="10.1007/s10444-011-9254-8")
WALKER_1977 = Work(
    "A. J. Walker", 1977,
    "An efficient method for generating discrete random variables with general distributions",
    "ACM Transactions on Mathematical Software 3(3), 253–256", doi="10.1145/355744.355749")
WATTS_1998 = Work(
    "D. J. Watts and S. H. Strogatz", 1998,
    "Collective dynamics of 'small-world' networks",
    "Nature 393, 440–442", doi="10.1038/30918")
WEN_2016 = Work(
    "M. Wen, S. Yue, Y. Tang and J. Peng", 2016,
    "A stochastic coordinate descent primal-dual algorithm with dynamic stepsize for large-scale "
    "composite optimization",
    arxiv="1604.04172")
WU_2016 = Work(
    "T. Wu, K. Yuan, Q. Ling, W. Yin and A. H. Sayed", 2016,
    "Decentralized consensus optimization with asynchrony and delays",
    arxiv="1612.00150")
WU_2023 = Work(
    "Z. Wu, T. Chen and Q. Ling", 2023,
    "Byzantine-resilient decentralized stochastic optimization with robust aggregation rules",
    "IEEE Transactions on Signal Processing", arxiv="2206.04568")
XIAO_2004 = Work(
    "L. Xiao and S. Boyd", 2004,
    "Fast linear iterations for distributed averaging",
    "Systems & Control Letters 53(1), 65–78", doi="10.1016/j.sysconle.2004.02.022")
XIAO_2005 = Work(
    "L. Xiao, S. Boyd and S. Lall", 2005,
    "A scheme for robust distributed sensor fusion based on average consensus",
    "Information Processing in Sensor Networks, 63–70", doi="10.1109/IPSN.2005.1440896")
XIAO_2017 = Work(
    "H. Xiao, K. Rasul and R. Vollgraf", 2017,
    "Fashion-MNIST: a novel image dataset for benchmarking machine learning algorithms",
    arxiv="1708.07747")
XIN_2020 = Work(
    "R. Xin, U. A. Khan and S. Kar", 2020,
    "Variance-reduced decentralized stochastic optimization with accelerated convergence",
    "IEEE Transactions on Signal Processing 68, 6255–6271", arxiv="1912.04230",
    doi="10.1109/TSP.2020.3031071")
YIN_2018 = Work(
    "D. Yin, Y. Chen, K. Ramchandran and P. Bartlett", 2018,
    "Byzantine-robust distributed learning: towards optimal statistical rates",
    "ICML", arxiv="1803.01498")
YING_2021 = Work(
    "B. Ying, K. Yuan, Y. Chen, H. Hu, P. Pan and W. Yin", 2021,
    "Exponential graph is provably efficient for decentralized deep training",
    "NeurIPS", arxiv="2110.13363")
YUAN_2019 = Work(
    "K. Yuan, B. Ying, X. Zhao and A. H. Sayed", 2019,
    "Exact diffusion for distributed optimization and learning, part I: algorithm development",
    "IEEE Transactions on Signal Processing 67(3), 708–723", arxiv="1702.05122")
