"""Judges the claims about the curve of preference for prey sizes."""

import math

import numpy as np

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.curves import size_preference
from littoral.ecology.feeding import nearest_bell, profile_limits
from littoral.papers.ursin_1974 import model

# The symbols of the preference curve, each with its name in a fit.
_CURVE = {"q": "height", "eta": "log_preferred_ratio", "delta": "spread"}
# Each run of these controls is a search over η and δ, so there are fewer than elsewhere.
_RUNS = 400


def preference(step: Step) -> Results:
    """Fit the curve of Fig. 3 to its five points by least squares."""
    bound = step.setting("criteria.negligible")
    at_zero = nearest_bell(*model.five_points(step))
    at_bound = nearest_bell(*model.five_points(step, bound))
    detail = (
        "By least squares on the five points of Fig. 3, with the unmeasurably small one at 0. The "
        f"interval is what that point allows, up to {bound:.0%} of the largest. The standard "
        "error, in fits.csv, is larger."
    )
    results = Results()
    for symbol, name in _CURVE.items():
        ends = (getattr(at_zero, name), getattr(at_bound, name))
        interval = (np.fmin(*ends), np.fmax(*ends))
        results[f"calanus.{symbol}"] = Computed(getattr(at_zero, name), detail, interval)
    return results


def four_points(step: Step) -> Results:
    """Fit the curve of Fig. 3 without its fifth point."""
    fit = nearest_bell(*model.measured_points(step))
    return {
        (f"calanus.{symbol}", "least-squares"): Computed(
            getattr(fit, name),
            undecided="this fit leaves out the fifth point, which the author used",
        )
        for symbol, name in _CURVE.items()
    }


def breadth(step: Step) -> Results:
    """Test whether the five points rule out a curve as narrow as the cod's."""
    # The least δ that the points allow, with the fifth at 0 and at `criteria.negligible`.
    ours, at_bound = step.table("preference_limits")["lowest_delta"]
    cod = step.value("cod.delta")
    ratios, _ = model.five_points(step)
    noise = step.random("controls").normal(0, model.scatter(step), (_RUNS, len(ratios)))

    def passes(spread: float) -> np.ndarray:
        points = size_preference(ratios, 1, step.value("calanus.eta"), spread) + noise
        return profile_limits(ratios, points, steps=61).lowest_spread > cod

    return {
        "broader_than_cod": Computed(
            ours > cod,
            f"With the fifth point at 0, δ is above {ours:.2f} with 95% confidence. The cod's is"
            f" {cod:g}, and the dab's {step.value('dab.delta'):g}.",
            choices={"fifth point": [Alternative("at our bound", at_bound > cod)]},
            controls=Controls(
                present=passes(step.value("calanus.delta")),
                absent=passes(cod),
                how="Present: points on the paper's curve. Absent: points on one as narrow as the"
                " cod's. Both have the scatter of the five points.",
            ),
            breaks_at=f"The points rule out a spread δ below {ours:.2f}, with 95% confidence.",
        )
    }


def larger_prey(step: Step) -> Results:
    """Test whether one more prey would have made the estimate sound."""
    ratios, _ = model.five_points(step)
    # How many times the largest diatom a prey must weigh to lie one spread beyond the peak.
    at_far_side = math.exp(ratios.min() - step.value("calanus.eta") + step.value("calanus.delta"))
    factors = [step.value("larger_prey"), at_far_side, 1]
    without, added, far_side, repeated = model.errors_with_prey(step, factors)
    limit = step.setting("criteria.sound") * step.value("calanus.delta")

    def settles(errors: np.ndarray) -> bool:
        """Return whether these errors are within the limit, and those of the five alone are not."""
        return bool(errors.max() <= limit < without.max())

    detail = "The errors of η and δ would go from {:.2f} and {:.2f} to {:.2f} and {:.2f}."
    return {
        "larger_prey_settles": Computed(
            settles(added),
            detail.format(*without, *added),
            controls=Controls(
                present=settles(far_side),
                absent=settles(repeated),
                how="Present: a prey one spread beyond the peak. Absent: the largest diatom once"
                " more.",
            ),
            breaks_at=f"The estimate is sound if an error of {added.max():.2f} in η and δ is.",
        )
    }


def statements(step: Step) -> Results:
    """Test what the text says in words of the printed curves."""
    calanus = model.calanus(step)
    preferred = calanus.weight / math.exp(calanus.log_preferred_ratio)
    twice, half = calanus.preference([2 * preferred, preferred / 2])
    dab = step.value("dab.delta")
    cod = step.value("cod.delta")
    smallest = float(calanus.preference(step.value(f"{model.SMALLEST}.weight")))
    return {
        "symmetric_preference": math.isclose(twice, half),
        # The area under eq. 1 is in proportion to δ.
        "dab_gets_more": Computed(
            dab > cod, f"{dab / cod:.2g} times as much, from evenly spread sizes."
        ),
        "calanus_broadest": calanus.spread > dab > cod,
        "smallest_negligible": Computed(
            smallest < step.setting("criteria.negligible"),
            f"The paper's curve gives {smallest:.2f}.",
        ),
    }
