"""Judges the claims about how much *Calanus* eats, when it is hungry and when it is well fed."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.feeding import search_trend
from littoral.papers.controls import Criterion, noisy_controls, spread
from littoral.papers.ursin_1974 import model, shapes


def _reading_error(step: Step) -> float:
    """Return the relative error that the paper accepts between its model and its readings."""
    return step.value("underestimate.max") / 100


def _controls(
    step: Step, criterion: Criterion, *, present: ArrayLike, absent: ArrayLike, how: str
) -> Controls:
    """Run a criterion on made-up values that have the error of `_reading_error`."""
    return noisy_controls(
        step,
        criterion,
        present=present,
        absent=absent,
        error=_reading_error(step),
        how=f"{how} Each value has the error that the paper accepts between its model and its"
        " readings.",
    )


def other_levels(step: Step) -> Results:
    """Test whether other feeding levels give q·G a trend beyond the scatter of Table 1."""
    food = step.values("table_1.*.concentration")
    eaten = model.readings(step)
    level = step.values("table_1.*.f").max()
    scatter = spread(step.values("table_1.*.qG"))

    def trends(readings: Array, way: float = 1 / 2) -> Array:
        """Return by what factor q·G changes over Table 1 with a lower f, and with a higher one.

        `way` is how far f moves towards 0 and towards 1. A half takes 0.46 to 0.23 and to 0.73.
        """
        return np.exp(search_trend([level * (1 - way), level + way * (1 - level)], food, readings))

    def singled_out(readings: Array, way: float = 1 / 2) -> bool:
        """Return whether a lower f makes q·G clearly fall, and a higher f makes it clearly rise."""
        lower, higher = trends(readings, way)
        return bool(lower < 1 / scatter and higher > scatter)

    half_saturation = food.max() * (1 - level) / level
    lower, higher = trends(eaten)
    others = [
        Alternative("a third of the way", singled_out(eaten, 1 / 3)),
        Alternative("two thirds of the way", singled_out(eaten, 2 / 3)),
    ]
    return {
        "other_levels_trend": Computed(
            singled_out(eaten),
            f"With f halfway to 0 and to 1, q·G changes {lower:.2f} and {higher:.2f} times; the"
            f" column that the paper calls constant spans {scatter:.2f}.",
            choices={"feeding levels": others},
            controls=Controls(
                present=singled_out(food / (food + half_saturation)),
                absent=singled_out(food),
                how="Present: readings on eq. 4 at the printed level. Absent: readings in"
                " proportion to the food.",
            ),
        )
    }


def hungry_curve(step: Step) -> Results:
    """Test whether eq. 4 meets every reading of Table 1 within the error that the paper accepts."""
    cells = step.values("table_1.*.cells")

    def worst_miss(readings: Array) -> float:
        fitted = shapes.fit(shapes.INGESTION["hyperbola"], cells, readings).predict(cells)
        return float(np.abs(fitted / readings - 1).max())

    miss = worst_miss(model.readings(step))
    allowed = _reading_error(step)
    relative = cells / cells.mean()
    return {
        "hungry_curve_fits": Computed(
            miss <= allowed,
            f"Fitted by least squares, it misses no reading by more than {miss:.1%}.",
            controls=Controls(
                present=worst_miss(relative / (1 + relative)) <= allowed,
                absent=worst_miss(relative**2 / (1 + relative**2)) <= allowed,
                how="Present: readings on eq. 4. Absent: readings on an S-shaped curve.",
            ),
        )
    }


def ceiling(step: Step) -> Results:
    """Compare the ceiling of well-fed animals in Table 2 with eq. 4 fitted to the hungry ones."""
    cells = step.values("table_1.*.cells")
    eaten = step.values("table_1.*.dN_dt")
    fed = step.value(f"{model.FLUVIATILIS}.ingestion")
    critical = step.value(f"{model.FLUVIATILIS}.critical_cells")
    hungry = shapes.fit(shapes.INGESTION["hyperbola"], cells, eaten)
    at_critical, at_most = hungry.predict(np.array([critical, cells.max()]))
    alike = step.setting("criteria.alike")

    def first_is_higher(pair: Array) -> NDArray[np.bool_]:
        return np.asarray(pair[..., 0] > alike * pair[..., 1])

    def meet(pair: Array) -> NDArray[np.bool_]:
        return np.asarray(spread(pair) <= alike)

    halved = "a ceiling at half the hungry ration"
    return {
        "well_fed_eat_less": Computed(
            first_is_higher(np.array([at_most, fed])).item(),
            f"At {cells.max():,.0f} cells/ml the hungry curve gives {at_most:,.0f} cells an hour,"
            f" against the ceiling of {fed:,.0f}.",
            controls=_controls(
                step,
                first_is_higher,
                present=[2, 1],
                absent=[1, 1],
                how=f"Present: {halved}. Absent: the same ration.",
            ),
            breaks_at=f"With the most food, hungry animals eat {at_most / fed:.1f} times as much as"
            " well-fed ones.",
        ),
        "curves_meet": Computed(
            meet(np.array([at_critical, fed])).item(),
            f"At the critical concentration the hungry curve gives {at_critical:,.0f} cells an"
            f" hour, against {fed:,.0f}.",
            controls=_controls(
                step,
                meet,
                present=[1, 1],
                absent=[2, 1],
                how=f"Present: the same ration. Absent: {halved}.",
            ),
        ),
    }


def ration_by_size(step: Step) -> Results:
    """Test whether the weight eaten at the critical concentration has no trend with cell size."""
    weights = model.eaten_diatoms(step, "weight")
    rations = model.eaten_diatoms(step, "ingestion") * weights
    sizes = np.log(weights) - np.log(weights).mean()

    def trend(values: Array) -> Array:
        """Return the factor between the two ends of a line through the logarithms."""
        slope = np.log(values) @ sizes / (sizes @ sizes)
        return np.asarray(np.exp(np.abs(slope) * np.ptp(sizes)))

    def constant(values: Array) -> NDArray[np.bool_]:
        return np.asarray(trend(values) <= step.setting("criteria.alike"))

    return {
        "ingestion_by_weight": Computed(
            constant(rations).item(),
            f"Over cells {spread(weights):.0f} times apart in weight, the trend is a factor of"
            f" {trend(rations):.2f}. The four lie within {spread(rations):.2f}.",
            controls=_controls(
                step,
                constant,
                present=np.ones_like(weights),
                absent=np.exp(sizes / np.ptp(sizes) * math.log(2)),
                how="Present: the same weight of each diatom. Absent: twice as much of the largest"
                " as of the smallest.",
            ),
        )
    }
