"""The yardstick H: HARK (econ-ark) on `vilda` with no annuity and static mortality.

5 x 5 x 5 Gauss-Hermite nodes, 200 asset points and 26 shares are its fastest setting that is
accurate to 0.2%.
"""

import numpy as np
from HARK.ConsumptionSaving.ConsRiskyAssetModel import IndShockRiskyAssetConsumerType
from HARK.distributions import DiscreteDistribution, DiscreteDistributionLabeled
from scipy.special import expit

AGES = np.arange(20, 120)
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
WEIGHTS /= WEIGHTS.sum()


def mean_one(log_sd):
    return np.exp(log_sd * NODES - log_sd**2 / 2)


def income_shocks():
    permanent, transitory = np.meshgrid(mean_one(0.1), mean_one(0.225), indexing="ij")
    working = np.outer(WEIGHTS, WEIGHTS).ravel(), np.array([permanent.ravel(), transitory.ravel()])
    retired = np.ones(1), np.array([[1.0], [0.4]])
    return [
        DiscreteDistributionLabeled(
            *(working if age < 66 else retired), var_names=["PermShk", "TranShk"], seed=int(age)
        )
        for age in AGES
    ]


def stock_returns():
    return DiscreteDistribution(WEIGHTS, 1.06 * mean_one(np.sqrt(np.log1p((0.2 / 1.06) ** 2))))


def agent(lives=10_000):
    t = np.minimum(np.arange(20, 121), 66)
    constructors = IndShockRiskyAssetConsumerType.default_["params"]["constructors"] | {
        "IncShkDstn": income_shocks,
        "RiskyDstn": stock_returns,
    }
    return IndShockRiskyAssetConsumerType(
        constructors=constructors,
        cycles=1,
        T_cycle=len(AGES),
        CRRA=5.0,
        DiscFac=0.96,
        Rfree=[1.02] * len(AGES),
        LivPrb=list(expit(10.1502416 - 0.0904819 * AGES)),
        PermGroFac=list(np.exp(np.diff(0.1682 * t - 0.0323 * t**2 / 10 + 0.0020 * t**3 / 100))),
        RiskyShareFixed=None,
        aXtraCount=200,
        ShareCount=26,
        AgentCount=lives,
    )


def simulator(lives):
    """A function that simulates these lives for 100 years. As in ours, no death is drawn."""
    cohort = agent(lives)
    cohort.solve()
    cohort.T_sim, cohort.track_vars = len(AGES), ["cNrm", "mNrm", "pLvl"]
    cohort.LivPrb = [1.0] * len(AGES)

    def simulate():
        cohort.initialize_sim()
        cohort.simulate()

    return simulate
