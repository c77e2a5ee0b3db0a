"""Lotka and Volterra's competition and predation, for many sets of parameters at once.

Each takes rows of parameters and rising times, and gives densities[row, time, species]. N0 is the
density at the first time.
"""

import warnings

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from littoral.ecology.arrays import Array, floats


def competition(sets: Array, times: Array) -> Array:
    """dNi/dt = ri·Ni·(1 − (Ni + Σ αij·Nj)/Ki). Each species has r, K, its αs and N0 in a row."""
    count = round((1 + sets.shape[1]) ** 0.5) - 1
    own = sets.reshape(len(sets), count, count + 2)
    alphas = np.ones((len(sets), count, count))
    alphas[:, ~np.eye(count, dtype=bool)] = own[..., 2:-1].reshape(len(sets), -1)
    return _run(own[..., 0], -alphas * own[..., :1] / own[..., 1:2], own[..., -1], times)


def predator_prey(sets: Array, times: Array) -> Array:
    """dN/dt = rN − aNP and dP/dt = caNP − mP. A row holds r, a, N0, then c, m, P0."""
    r, attack, prey, conversion, mortality, predators = sets.T
    effects = np.zeros((len(sets), 2, 2))
    effects[:, 0, 1], effects[:, 1, 0] = -attack, conversion * attack
    return _run(
        np.column_stack([r, -mortality]), effects, np.column_stack([prey, predators]), times
    )


def _run(growth: Array, effects: Array, start: Array, times: Array) -> Array:
    """Both models are d ln N/dt = growth + effects·N. NaN if the integration fails."""
    rows, count = start.shape

    def slopes(logs: Array, _: float) -> Array:
        densities = np.exp(np.minimum(logs, 300)).reshape(rows, count, 1)
        return floats(growth + (effects @ densities)[..., 0]).ravel()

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
