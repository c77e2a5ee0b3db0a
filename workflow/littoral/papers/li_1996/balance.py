"""Weighs a year's growth against predation in a large stock, without running the model.

The factor exp(−PEXP/NEM) of eq. 5, which we call the refuge, spares a small stock from predators.
While food is plentiful, nothing else slows a growing stock, and for a large one the factor is
nearly 1. So a group whose mean growth exceeds the mean mortality "runs away": it grows without end.
"""

from typing import NamedTuple

import numpy as np

from littoral.ecology import nematodes
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996.forcing import IS_MACROBENTHOS
from littoral.papers.li_1996.model import GRAZING, GROUPS, Model

_DAYS = np.arange(0.0, YEAR, 5)
# A stock in mg C/m² that is too small to be any food for 2B.
_FEW = 1e-9


class Balance(NamedTuple):
    """The year's mean growth and mortality, as shares of the stock per day."""

    growth: Array
    """Assimilation less loss, by group and run. It leaves out that 2B eats nematodes."""
    mortality: Array
    """By predator and run."""

    @property
    def margin(self) -> Array:
        """The mortality over the growth of the fastest group. Below 1, that group runs away."""
        return np.asarray(self.mortality.sum(axis=0) / self.growth.max(axis=0))

    @property
    def threshold(self) -> Array:
        """The factor on the macrobenthos below which the predators no longer hold every group."""
        small = self.mortality[~IS_MACROBENTHOS].sum(axis=0)
        large = self.mortality[IS_MACROBENTHOS].sum(axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(np.maximum((self.growth.max(axis=0) - small) / large, 0))


def of(model: Model) -> Balance:
    """Return the balance of each of the model's parameter sets."""
    parameters = model.parameters()
    drivers = model.forcing.drivers(_DAYS)
    terms = nematodes.fluxes(parameters, drivers, np.full((1, len(GROUPS), 1), _FEW))
    growth = (terms.assimilation - terms.loss).mean(axis=0) / _FEW
    return Balance(growth, nematodes.mortalities(parameters, drivers).mean(axis=0))


def at_margin(model: Model, margin: Array) -> Model:
    """Return the model with its grazing rates scaled so that each run has this margin."""
    return model.scaled(GRAZING, margin / of(model).margin)
