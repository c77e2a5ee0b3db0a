"""Lotka and Volterra's competition and predation, for many sets of parameters at once.

Each takes rows of parameters and rising times, and gives densities[row, time, species]. N0 is the
density at the first time.
"""

import warnings

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from littoral.ecology.arrays import Array, floats


def competition(sets: Array, times: Array) -> Array:
    """Solve dNi/dt = ri·Ni·(1 − (Ni + Σ αij·Nj)/Ki).

    A row of `sets` holds r, K, the αs and N0 of the first species, then those of the next.
    """
    # Each of n species has n + 2 parameters, so a row is (n + 1)² − 1 long.
    count = round((1 + sets.shape[1]) ** 0.5) - 1
    own = sets.reshape(len(sets), count, count + 2)
    alphas = np.ones((len(sets), count, count))
    alphas[:, ~np.eye(count, dtype=bool)] = own[..., 2:-1].reshape(len(sets), -1)
    rates = own[..., 0]
    capacities = own[..., 1]
    return _run(rates, -alphas * rates[..., None] / capacities[..., None], own[..., -1], times)


def predator_prey(sets: Array, times: Array) -> Array:
    """Solve dN/dt = rN − aNP and dP/dt = caNP − mP. A row holds r, a, N0, c, m and P0."""
    r, attack, prey, conversion, mortality, predators = sets.T
    effects = np.zeros((len(sets), 2, 2))
    effects[:, 0, 1] = -attack
    effects[:, 1, 0] = conversion * attack
    return _run(
        np.column_stack([r, -mortality]), effects, np.column_stack([prey, predators]), times
    )


def _run(growth: Array, effects: Array, start: Array, times: Array) -> Array:
    """Integrate d ln N/dt = growth + effects·N, the form of both models. A failure gives NaN."""
    rows, count = start.shape

    def slopes(logs: Array, _: float) -> Array:
        densities = np.exp(np.minimum(logs, 300)).reshape(rows, count, 1)
        return floats(growth + (effects @ densities)[..., 0]).ravel()

    # The rows do not affect each other, so the Jacobian is a narrow band.
    band = count - 1
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", ODEintWarning)
            logs = odeint(
                slopes,
                np.log(start).ravel(),
                times,
                rtol=1e-10,
                atol=1e-8,
                ml=band,
                mu=band,
                mxstep=2000,
            )
    except ODEintWarning:
        return np.full((rows, len(times), count), np.nan)
    return floats(np.exp(logs).reshape(len(times), rows, count).swapaxes(0, 1))
