"""Writes the whole model as formulas, for the export to SBML."""

import re

import numpy as np

from littoral.authoring import Step
from littoral.authoring.ode_model import OdeModel
from littoral.ecology.annual_cycle import YEAR, AnnualCycle
from littoral.papers.li_1996 import forcing, model
from littoral.papers.li_1996.model import GROUPS


def nematodes_corrected(step: Step) -> OdeModel:
    """Eqs 1-7 with the factor NEM in eq. 5, Table 2's best fit and our reconstructed forcing, or
    the user's. Biomass is in mg C/m², and time 0 is the first sampling day.
    """
    return _model(step, per_biomass=True)


def nematodes_as_printed(step: Step) -> OdeModel:
    """The same with eq. 5 as printed, under which the biomass explodes."""
    return _model(step, per_biomass=False)


def _model(step: Step, *, per_biomass: bool) -> OdeModel:
    """Return eqs 1-7 in the paper's symbols. With `per_biomass`, eq. 5 has its factor NEM."""
    names = [re.sub(r"\((\d)\)", r"_\1", name) for name in model.names(step)]
    constants = dict(zip(names, model.best_sets(step)[:, 0], strict=True))
    formulas = {"day": f"time + {step.value('sampling.first')}"}
    for name, cycle in forcing.in_use(step).cycles.items():
        formulas[name] = _formula(cycle, never_negative=name != "temperature")
    formulas |= {
        "warmth": "(temperature - 20) / 10",
        "speed": "Q10_1^warmth",
        "POC": "detritus + PMAR * marsh",
        "BAC": "BACDTB * bacteria",
        "DIA": "MPR * chlorophyll * day_length",
        "PREY": " + ".join(f"PATH_{5 + i} * NEM_{group}" for i, group in enumerate(GROUPS)),
        "pressure": " + ".join(
            f"{name} * GR_{1 + i} * Q10_{min(2 + i, 4)}^warmth"
            for i, name in enumerate(forcing.PREDATORS)
        ),
    }
    for i, group in enumerate(GROUPS, 1):
        foods = {2: f"PATH_{i} * POC", 3: "BAC"}
        if group != "1A":
            foods[4] = "DIA"
        if group == "2B":
            foods[1] = "PREY"
        digestible = " + ".join(f"FAE_{number} * {food}" for number, food in foods.items())
        formulas |= {
            f"SF_{group}": " + ".join(foods.values()),
            f"C_{group}": f"NEM_{group} * CIR * speed * SF_{group} / (SF_{group} + HCIRF)",
            f"MAE_{group}": f"({digestible}) / SF_{group}",
            f"LOSS_{group}": f"NEM_{group} * LR_{i} * speed",
        }
    for i, group in enumerate(GROUPS, 1):
        by_predators = f"pressure * exp(-PEXP_{i} / NEM_{group})"
        if per_biomass:
            by_predators = f"NEM_{group} * {by_predators}"
        formulas[f"PD_{group}"] = f"{by_predators} + C_2B * PATH_{4 + i} * NEM_{group} / SF_2B"
    starts = {
        f"NEM_{group}": start for group, start in zip(GROUPS, model.even_start(step), strict=True)
    }
    rates = {f"NEM_{g}": f"C_{g} * MAE_{g} - LOSS_{g} - PD_{g}" for g in GROUPS}
    return OdeModel(constants, formulas, starts, rates)


def _formula(cycle: AnnualCycle, *, never_negative: bool) -> str:
    """Return an annual cycle as a formula of `day`."""
    waves = [
        f"({float(amplitude)!r}) * cos(2 * pi * {k} * (day - ({float(crest)!r})) / {YEAR})"
        for k, (amplitude, crest) in enumerate(zip(cycle.amplitudes, cycle.crests, strict=True), 1)
    ]
    formula = " + ".join([repr(float(cycle.mean)), *waves])
    can_be_negative = np.abs(np.array(cycle.amplitudes)).sum() > cycle.mean
    return f"max(0, {formula})" if never_negative and can_be_negative else formula
