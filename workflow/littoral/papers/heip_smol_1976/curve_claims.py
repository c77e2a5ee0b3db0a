"""Judges the claims about the curves of Fig. 3, and about what the polyps would have to eat."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.predation import has_peak, highest_point
from littoral.papers.controls import spread
from littoral.papers.heip_smol_1976 import fixed_ration, model
from littoral.papers.heip_smol_1976.fixed_ration import AS_IN_PAPER, EXACT, SOLUTIONS, STEADY
from littoral.papers.heip_smol_1976.model import FITTED, THRESHOLD, shape
from littoral.papers.heip_smol_1976.peaks import PREY, cell
from littoral.vocabulary import AS_PRINTED

_WITH_PEAK = "the mean peak of Table I"
_WITHOUT_PEAK = "prey that only rises and prey that only falls"


def _curves_without_peak(step: Step) -> list[Array]:
    """Return prey that only rises, and prey that only falls."""
    rate = step.value(cell(PREY, "mean", "rise_rate"))
    rising = step.value("model.H0") * np.exp(model.days(step) * rate)
    return [rising, rising[::-1]]


def _peak_controls(step: Step, criterion: Callable[[Array], Any]) -> Controls:
    """Run a criterion for a peak on a curve that has one, and on two that have none."""
    return Controls(
        present=[criterion(model.mean_peak(step, model.days(step)))],
        absent=[criterion(curve) for curve in _curves_without_peak(step)],
        how=f"Present: {_WITH_PEAK}. Absent: {_WITHOUT_PEAK}.",
    )


def _by_solution(
    step: Step, holds: Mapping[str, Any], detail: str, breaks_at: str = ""
) -> Computed:
    """Judge a claim that a fixed ration gives no peak.

    `holds` says whether it is true for each of the `SOLUTIONS`. The exact solution decides, and the
    other two are alternatives.
    """
    others = [Alternative(name, holds[name]) for name in (AS_IN_PAPER, STEADY)]
    controls = Controls(
        present=[not has_peak(curve) for curve in _curves_without_peak(step)],
        absent=not has_peak(model.mean_peak(step, model.days(step))),
        how=f"Present: {_WITHOUT_PEAK}. Absent: {_WITH_PEAK}.",
    )
    return Computed(
        holds[EXACT], detail, choices={"solution": others}, controls=controls, breaks_at=breaks_at
    )


def constant_ration(step: Step) -> Results:
    """Test whether the fixed ration gives a rise and a fall with the printed values."""
    day, _ = highest_point(model.days(step), model.eq_4(step))
    no_peak = {name: not fixed_ration.rises_and_falls(step, name) for name in SOLUTIONS}
    detail = f"Judged on eq. 3 solved exactly. Calculated as in the paper, eq. 4 {shape(day)}."
    return {"eq_4_no_peak": _by_solution(step, no_peak, detail)}


def broad_limits(step: Step) -> Results:
    """Test whether a fixed ration gives a rise and a fall once the printed values are moved."""
    found = step.table("fixed_ration_peaks").set_index("solution")
    factor = step.setting("criteria.parameter_factor")
    m1 = step.value("model.m1")
    # NaN means that no peak was found. It fails every comparison, so `~(a <= b)` is true for it.
    never = ~(found["least_factor"] <= factor)
    uncritical = ~(
        (found["lowest_ration"] <= m1 * factor) & (found["highest_ration"] >= m1 / factor)
    )
    least = found["least_factor"].max(skipna=False)
    if math.isnan(least):
        turn = "Moving all five parameters by up to a factor of 2 does not always give a peak."
    else:
        turn = f"Each solution has a peak once all five parameters move by a factor of {least:.2f}."
    windows = "; ".join(
        f"{name}, {row['lowest_ration']:.1f} to {row['highest_ration']:.1f}"
        for name, row in found.dropna(subset="lowest_ration").iterrows()
    )
    return {
        "eq_4_never_peaks": _by_solution(
            step, dict(never), f'"Broad limits" are taken as a factor of {factor:g}. {turn}', turn
        ),
        "m1_not_critical": _by_solution(
            step, dict(uncritical), f"The daily rations that give a peak: {windows or 'none'}."
        ),
    }


def linear_response(step: Step) -> Results:
    """Test what the text says of eq. 11, with the printed H1."""
    return _on_eq_11(step, AS_PRINTED)


def other_half_saturations(step: Step) -> Results:
    """Test what the text says of eq. 11, with the two values of H1 chosen for their outcome."""
    results = _on_eq_11(step, THRESHOLD) | _on_eq_11(step, FITTED)
    # Only m1/H1 enters eq. 11, so one is as critical as the other.
    results["m1_not_critical", THRESHOLD] = results["H1_not_critical", THRESHOLD]
    return results


def _on_eq_11(step: Step, reading: str) -> Results:
    """Judge the four claims about eq. 11, with the H1 of one reading."""
    half = model.half_saturation(step, reading)
    density = model.eq_11(step, model.days(step), half)
    day, height = highest_point(model.days(step), density)
    size = ""
    if day > 0:
        size = f", at {height:,.0f} against the mean peak's {model.peak_height(step):,.0f}"
    # On day 0 the prey grows at the rate a, and is eaten at m1·P0/(2·H1). With the `least` H1, the
    # two are equal.
    eaten = step.value("model.m1") * step.value("model.P0")
    with np.errstate(divide="ignore"):
        least = eaten / (2 * model.prey_rate(step)(0))
    return {
        ("eq_11_peaks", reading): Computed(
            has_peak(density).item(),
            f"It {shape(day)}.",
            controls=_peak_controls(step, has_peak),
            breaks_at=f"The prey rises at all only if H1 is above {least:.0f}.",
        ),
        ("eq_11_realistic", reading): Computed(
            _like_mean_peak(step, density),
            f"It {shape(day)}{size}.",
            controls=_peak_controls(step, lambda curve: _like_mean_peak(step, curve)),
        ),
        ("eq_11_low_tail", reading): _low_tail(step, half, density),
        ("H1_not_critical", reading): _half_saturation_not_critical(step, half),
    }


def _like_mean_peak(step: Step, density: Array) -> bool:
    """Return whether a curve peaks on about the day, and at about the height, of the mean peak."""
    day, height = highest_point(model.days(step), density)
    if not model.is_on_time(step, day):
        return False
    ratio = spread([height, model.peak_height(step)])
    return bool(ratio <= step.setting("criteria.density_factor"))


def _low_tail(step: Step, half: float, density: Array) -> Computed:
    """Judge whether eq. 11 has fallen below the mean peak by the day of the predator's peak."""
    end = model.predator_rise(step)
    # The setting `days` may end `density` before that day.
    ours = float(model.eq_11(step, np.array(end), half))
    observed = float(model.mean_peak(step, np.array(end)))
    return Computed(
        ours < observed,
        f"At the predator's own peak, on day {end:.0f}, it is {ours:.3g} against {observed:.3g}.",
        no_pass="" if has_peak(density) else "the curve has no peak, so it is wrong as a whole",
    )


def _half_saturation_not_critical(step: Step, half: float) -> Computed:
    """Judge whether a lower and a higher H1 agree with `half` on whether there is a peak."""
    factor = step.setting("criteria.parameter_factor")
    found = [model.eq_11_peak(step, half * times) for times in (1 / factor, 1, factor)]
    days = [day for day, _ in found]
    detail = f"At {1 / factor:.2g}, 1 and {factor:g} times the value it {_described(days)}."
    return Computed(len({day > 0 for day in days}) == 1, detail)


def _described(peak_days: list[float]) -> str:
    """Say what several curves do, given the day on which each peaks."""
    shapes = [shape(day) for day in peak_days]
    return f"{shapes[0]} each time" if len(set(shapes)) == 1 else ", ".join(shapes)


def ceiling(step: Step) -> Results:
    """Test whether the prey has a peak at all when no polyp eats more than m1."""
    start = model.system(step)

    def peak_days(rate: Callable[[float], Any]) -> list[float]:
        responses = model.capped_responses(step, AS_PRINTED).values()
        return [start.peak_day(step.setting("days"), rate, taken) for taken in responses]

    seasonal = model.prey_rate(step)
    mean_rate = model.mean_rate(step)
    ours = peak_days(seasonal)
    steady = Alternative("constant", any(day > 0 for day in peak_days(lambda _: mean_rate)))
    least = start.least_ration(model.days(step), seasonal)

    def peaks_with(ration: float) -> bool:
        return start.peak_day(step.setting("days"), seasonal, lambda _: ration) > 0

    # With more than this ration, the polyps eat more than is born from the first day on.
    most = float(seasonal(0)) * start.prey / start.predators
    return {
        "peak_exists": Computed(
            any(day > 0 for day in ours),
            f"Integrated under types I, II and III, it {_described(ours)}.",
            choices={"prey's rate": [steady]},
            controls=Controls(
                present=[peaks_with((least + most) / 2)],
                absent=[peaks_with(0), peaks_with(2 * most)],
                how="Present: a fixed ration with which eq. 3, solved exactly, rises and falls."
                " Absent: no ration, and one with which it falls at once.",
            ),
            breaks_at=f"Sated polyps stop the rise if each eats at least {least:.2f} prey a day.",
        )
    }


def ration(step: Step) -> Results:
    """Compute what each polyp eats on the day of the peak."""
    day = step.value("observed_peak")
    born = float(model.prey_rate(step)(day)) * model.peak_height(step)
    polyps = float(model.predators(step, day))
    half = model.half_saturation(step, THRESHOLD)
    _, top = model.eq_11_peak(step, half)
    return {
        "daily_ration": Computed(
            born / polyps,
            f"By eq. 1, at the mean peak {polyps:.0f} polyps must take {born:.0f} prey a day.",
        ),
        ("daily_ration", THRESHOLD): Computed(
            model.type_i(step, half, top), "At the top of eq. 11."
        ),
    }
