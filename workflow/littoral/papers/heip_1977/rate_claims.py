"""Judges the claims that compare rates: which are alike, which are slow, what sets the prey's."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.controls import Criterion, noisy_controls, spread
from littoral.papers.heip_1977 import model


def _controls(
    step: Step, criterion: Criterion, *, present: ArrayLike, absent: ArrayLike, how: str
) -> Controls:
    """Run a criterion on made-up rates that are as uncertain as those of Table 1."""
    return noisy_controls(
        step,
        criterion,
        present=present,
        absent=absent,
        error=model.error_of_realised_rate(step),
        how=f"{how} Each rate has the error of a mean of one peak a year, from the scatter in"
        " Heip & Smol.",
    )


def copepods(step: Step) -> Results:
    """Test whether the four copepods increase alike in the pond, and less alike in culture."""
    rates = [model.realised(step, species) for species in model.COPEPODS]
    cultured = [
        model.realised(step, "tachidius_discipes"),
        model.realised(step, "paronychocamptus_nanus"),
    ]
    in_culture = _ratio_in_culture(step, "paronychocamptus")
    return {
        "copepods_alike": _alike(step, rates, in_culture, "The four copepods' rates"),
        "intrinsic_vary_more": _more_in_culture(step, cultured, in_culture),
    }


def predator_and_prey(step: Step) -> Results:
    """Test whether the polyp increases at its prey's rate, and at its own intrinsic rate."""
    polyp = model.realised(step, "protohydra_leuckarti")
    pair = [polyp, model.realised(step, "tachidius_discipes")]
    in_culture = _ratio_in_culture(step, "protohydra")
    own = [polyp, float(model.polyp_rate(step, step.value("mean_temperature")))]
    return {
        "predator_like_prey": _alike(step, pair, in_culture, "The rates of polyp and prey"),
        "predator_at_intrinsic": _alike(step, own, in_culture, "The polyp's two rates"),
        "predator_unlike_prey": _more_in_culture(step, pair, in_culture),
    }


def _ratio_in_culture(step: Step, genus: str) -> float:
    """Return the factor between the intrinsic rates of *Tachidius* and of another species."""
    temperature = step.value("mean_temperature")
    rates = [model.intrinsic(step, name, temperature) for name in ("tachidius", genus)]
    return float(spread(np.abs(rates)))


def _alike(step: Step, rates: Sequence[float], apart: float, subject: str) -> Computed:
    """Judge whether some rates are nearly the same.

    `apart` is a factor that the paper calls much larger. The control without the effect has rates
    that far apart.
    """
    from scipy.special import stdtrit

    def alike(values: Array) -> NDArray[np.bool_]:
        return np.asarray(spread(values) <= step.setting("criteria.alike"))

    error = model.error_of_realised_rate(step)
    _, freedom = model.scatter_of_peaks(step)
    # A one-sided 95% limit on the ratio of the highest rate to the lowest.
    limit = spread(rates) * math.exp(stdtrit(freedom, 0.95) * math.sqrt(2) * error)
    return Computed(
        alike(np.array(rates)).item(),
        f"They lie within a factor of {spread(rates):.2f}.",
        controls=_controls(
            step,
            alike,
            present=np.ones(len(rates)),
            absent=np.geomspace(1, apart, len(rates)),
            how=f"Present: equal rates. Absent: rates {apart:.2f} times apart, as in culture.",
        ),
        breaks_at=f"{subject} are alike within a factor of {spread(rates):.2f} as printed, and of"
        f" {limit:.2f} given the scatter between peaks.",
    )


def _more_in_culture(step: Step, realised: Sequence[float], in_culture: float) -> Computed:
    """Judge whether two species' rates differ clearly more in culture than in the pond.

    `realised` has their rates in the pond, and `in_culture` is the ratio of their intrinsic rates.
    """

    def more(values: Array) -> NDArray[np.bool_]:
        return np.asarray(in_culture > spread(values) * step.setting("criteria.alike"))

    return Computed(
        more(np.array(realised)).item(),
        f"A factor of {in_culture:.2f} at the mean temperature, and {spread(realised):.2f} in the"
        " pond.",
        controls=_controls(
            step,
            more,
            present=[1, 1],
            absent=[1, in_culture],
            how="Present: equal rates in the pond. Absent: as far apart as in culture.",
        ),
    )


def slowest(step: Step) -> Results:
    """Test whether the two species at the top of a food chain are clearly the slowest."""
    others = [cell for cell in step.ids("table_1.*.r") if "cyprideis" not in cell]
    realised = [model.realised(step, "cyprideis_torosa"), *map(step.value, others)]
    temperature = step.value("mean_temperature")
    genera = ("oncholaimus", "tachidius", "paronychocamptus", "protohydra")
    intrinsic = [float(model.intrinsic(step, genus, temperature)) for genus in genera]
    return {
        "cyprideis_slowest": _first_is_slowest(step, np.array(realised), "Cyprideis"),
        "oncholaimus_slowest": _first_is_slowest(step, np.array(intrinsic), "Oncholaimus"),
    }


def _first_is_slowest(step: Step, rates: Array, name: str) -> Computed:
    """Judge whether the first rate, that of the species `name`, is clearly below all others."""

    def slower(values: Array) -> NDArray[np.bool_]:
        limit = values[..., 0] * step.setting("criteria.alike")
        return np.asarray(limit < values[..., 1:].min(axis=-1))

    others = rates[1:]
    margin = f"The next slowest species is {others.min() / rates[0]:.1f} times as fast as {name}."
    return Computed(
        slower(rates).item(),
        margin,
        controls=_controls(
            step,
            slower,
            present=[others.min() / 2, *others],
            absent=[others.min(), *others],
            how="Present: half the rate of the next slowest. Absent: the same rate.",
        ),
        breaks_at=margin,
    )


def exponents(step: Step) -> Results:
    """Test whether the exponent b of eq. 3 is about the same for the polyp as for *Tachidius*.

    A match counts only if the division times fix b well: at two standard errors nearer to 0, it
    must still be alike.
    """
    fit = model.division_law(step)
    ours = fit.estimates["b"]
    error = fit.std_errors["b"]
    alike = step.setting("criteria.alike")
    loose = abs(ours) - 2 * error < abs(ours) / alike
    reason = "the division times leave the exponent so open that the match may be chance"
    return {
        "exponents_alike": Computed(
            1 / alike <= ours / step.value("tachidius.exponent") <= alike,
            f"The polyp's is {ours:.2f}, with a standard error of {error:.2g}.",
            no_pass=reason if loose else "",
        )
    }


def predation(step: Step) -> Results:
    """Test whether the prey grows clearly more slowly than the temperature allows.

    Only then is there anything for predation to explain. The springs are those of Heip & Smol.
    """
    rises = {row["year"]: row for row in step.table("prey_rise").to_dict("records")}
    mean = rises.pop("mean")
    alike = step.setting("criteria.alike")
    # The realised rate is one regression over the whole rise, so we compare it with the mean
    # intrinsic rate of the whole rise.
    intrinsic = mean["intrinsic"]
    realised = mean["realised"]

    def held_back(possible: float, found: ArrayLike) -> NDArray[np.bool_]:
        return np.asarray(possible > alike * np.asarray(found))

    rates = {year: (rise["intrinsic"], rise["realised"]) for year, rise in rises.items()}
    rates["the rate of Table 1"] = intrinsic, model.realised(step, "tachidius_discipes")
    rates["before the polyp starts"] = mean["intrinsic_before"], realised
    others = [Alternative(name, held_back(*pair).item()) for name, pair in rates.items()]
    return {
        "prey_held_back": Computed(
            held_back(intrinsic, realised).item(),
            f"Over its mean rise the temperature allows {intrinsic:.3f} a day, and the realised"
            f" rate is {realised:.3f}.",
            choices={"rise": others},
            controls=_controls(
                step,
                lambda runs: held_back(intrinsic, runs[:, 0]),
                present=[intrinsic / _ratio_in_culture(step, "protohydra")],
                absent=[intrinsic],
                how="Present: prey slowed by as much as its intrinsic rate exceeds the polyp's."
                " Absent: prey at its intrinsic rate.",
            ),
            no_pass="a rate below the intrinsic one does not show that predation is the cause",
        )
    }
