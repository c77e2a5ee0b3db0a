"""The predator-prey models."""

import itertools
import math
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology import predation
from littoral.ecology.functional_response import RESPONSES
from littoral.ecology.life_history import numbers_eliminated
from littoral.papers.heip_smol_1976 import model, peaks
from littoral.papers.heip_smol_1976.model import FROZEN, INTEGRATED, THRESHOLD, TYPES
from littoral.papers.heip_smol_1976.peaks import PREY
from littoral.vocabulary import AS_PRINTED


def prey_curves(step: Step) -> pd.DataFrame:
    """Prey per 100 cm² by day, from eqs 4 and 11 with a(t) put into them as the paper does, and
    from eqs 3 and 10 integrated with the same a(t).
    """
    days, start, rate = model.days(step), model.system(step), model.prey_rate(step)
    printed, threshold = (model.half_saturation(step, r) for r in (AS_PRINTED, THRESHOLD))
    m1 = step.value("model.m1")
    curves = {
        ("eq. 4", AS_PRINTED): model.eq_4(step),
        ("eq. 11", AS_PRINTED): model.eq_11(step, printed),
        ("eq. 11", THRESHOLD): model.eq_11(step, threshold),
        ("eq. 3", INTEGRATED): start.integrate(days, rate, lambda _: m1),
        ("eq. 10", INTEGRATED): start.integrate(
            days, rate, model.response(step, "type_i", threshold)
        ),
    }
    return pd.concat(
        pd.DataFrame({"series": name, "reading": reading, "day": days, "prey": prey})[::4]
        for (name, reading), prey in curves.items()
    ).assign(kind="simulated")


def table_2(step: Step) -> pd.DataFrame:
    """Table II: the day of the prey's peak under each reading. 0 means that it falls at once. The
    paper gives neither K nor b; `needed_value` is what would give the printed day.
    """
    rows = []
    for kind, growth, reading in itertools.product(
        TYPES, ("exponential", "logistic"), (AS_PRINTED, THRESHOLD, INTEGRATED, FROZEN)
    ):
        if reading == INTEGRATED and kind != "type_i":
            continue  # Types II and III are integrated under the other readings already.
        other = {"exponential": "logistic", "logistic": "exponential"}[growth]
        printed = step.value(f"table_2.{kind}.{other if reading == FROZEN else growth}")
        row = {"response": kind, "growth": growth, "reading": reading, "printed": printed}
        rows.append(row | _entry(step, kind, growth, reading, printed))
    columns = [
        "response",
        "growth",
        "reading",
        "printed",
        "peak_day",
        "needs",
        "needed_value",
        "note",
    ]
    return pd.DataFrame(rows)[columns]


def _entry(step: Step, kind: str, growth: str, reading: str, printed: float) -> dict[str, object]:
    half, prey = model.half_saturation(step, reading), step.value("model.H0")
    day = partial(model.integrated_peak_day, step, kind, half)
    if kind == "type_iii" and reading != FROZEN:
        if growth == "logistic":
            return {"needs": "K and b", "note": "one day cannot fix both"}
        pole = 1 / (prey - half)
        return _needed("b", lambda b: day(b=b), pole / 100, pole * 0.99, printed)
    if growth == "logistic":
        with_capacity = partial(model.frozen_peak_day, step, kind) if reading == FROZEN else day
        return _needed("K", with_capacity, prey * 1.01, prey * 1e6, printed)
    found = model.exponential_peak_day(step, kind, reading)
    return {"peak_day": found, "note": "rises throughout" if math.isnan(found) else ""}


def _needed(
    name: str, peak_day: Callable[[float], float], low: float, high: float, printed: float
) -> dict[str, object]:
    from scipy.optimize import brentq

    def late(log_value: float) -> float:
        return float(np.nan_to_num(peak_day(math.exp(log_value)) - printed, nan=printed))

    if late(math.log(low)) * late(math.log(high)) > 0:
        return {"needs": name, "note": f"no {name} gives the printed day"}
    root = brentq(late, math.log(low), math.log(high), xtol=1e-8)
    return {"needs": name, "needed_value": math.exp(root), "note": "fitted, so no replication"}


def response_curves(step: Step) -> pd.DataFrame:
    """Prey per 100 cm² by day under Holling's three responses, with exponential and with logistic
    growth. Type I has its ceiling and type III is the usual sigmoid; K is ours.
    """
    days, start, rate = model.days(step, 1), model.system(step), model.prey_rate(step)
    m1, half = step.value("model.m1"), model.half_saturation(step, THRESHOLD)
    tables = []
    for growth, capacity in (("exponential", math.inf), ("logistic", step.setting("capacity"))):
        for number, response in RESPONSES.items():
            taken = partial(response, max_rate=m1, half_saturation=half)  # type: ignore[call-arg]
            prey = start.integrate(days, rate, taken, capacity)
            names = {"series": f"type {'I' * number}", "growth": growth}
            tables.append(pd.DataFrame({**names, "day": days, "prey": prey}))
    return pd.concat(tables).assign(kind="simulated", reading=THRESHOLD)


def cycles(step: Step) -> pd.DataFrame:
    """Lotka-Volterra with exponential and with logistic prey, per 100 cm². The paper gives no
    values: a and r are Table I's mean rates, p is m1/(2·H1), and q and K are ours.
    """
    days, tables = np.arange(0, step.setting("cycles.days") + 1, 2), []
    start, parameters = (
        (step.value("model.H0"), step.value("model.P0")),
        model.cycle_parameters(step),
    )
    for growth, capacity in (("exponential", math.inf), ("logistic", step.setting("capacity"))):
        prey, predators = predation.lotka_volterra(days, start, **parameters, capacity=capacity)
        tables.append(
            pd.DataFrame({"growth": growth, "day": days, "prey": prey, "predators": predators})
        )
    return pd.concat(tables).assign(kind="simulated")


def peak_sensitivity(step: Step) -> pd.DataFrame:
    """The day and height (per 100 cm²) of the peak of eq. 11, against H1 and m1."""
    factor = step.setting("criteria.parameter_factor")
    rows = [
        (step.value("model.m1") * ration, half, *model.eq_11_peak(step, half, ration))
        for ration in (1 / factor, 1, factor)
        for half in step.value("model.H1") * np.geomspace(0.25, 8, 121)
    ]
    return pd.DataFrame(rows, columns=["m1", "H1", "peak_day", "peak_density"]).assign(
        kind="simulated"
    )


def eliminated(step: Step) -> pd.DataFrame:
    """The paper's last formula on the mean peak: prey per 100 cm² lost in the rise and in the
    fall, if deaths make up the gap between the mean intrinsic rate and the realised rate.
    """
    mean, year = peaks.printed_row(step, PREY, "mean"), step.table("intrinsic_rate")
    rows = []
    for limb, first, last in (("rise", "start", "peak"), ("fall", "peak", "end")):
        start, end, rate = mean[f"{first}_day"], mean[f"{last}_day"], mean[f"{limb}_rate"]
        mortality = year["rate"][year["day"].between(start, end)].mean() - rate
        lost = numbers_eliminated(mean[f"{first}_density"], mortality, rate, end - start)
        rows.append((limb, end - start, rate, mortality, float(lost)))
    columns = ["phase", "days", "realised_rate", "mortality", "eliminated"]
    return pd.DataFrame(rows, columns=columns).assign(kind="reconstructed")
