import numpy as np
import pytest
from numpy.testing import assert_allclose

from littoral.ecology.interactions import Counts, fit_predator_prey
from littoral.ecology.least_squares import undetermined
from littoral.ecology.lotka_volterra import predator_prey


@pytest.mark.parametrize("unit", [1, 1e9])
def test_a_cycle_determines_its_parameters_in_any_unit(unit):
    truth = [0.6, 0.03 / unit, 30 * unit, 0.4, 0.4, 8 * unit]
    days = np.arange(10.0)
    (densities,) = predator_prey(np.array([truth]), days)
    counts = Counts(np.repeat(days, 2), densities.ravel(), np.tile([0, 1], 10), ["hare", "lynx"])
    fit = fit_predator_prey(counts)
    assert_allclose(list(fit.estimates.values()), truth, rtol=1e-5)
    assert undetermined(fit) is None
