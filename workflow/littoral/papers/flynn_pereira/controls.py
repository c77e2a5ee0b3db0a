"""Builds the controls of our criteria: communities whose behaviour we know beforehand."""

from dataclasses import replace

import numpy as np

from littoral.authoring import Step
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import CORRECTED, EXTREME, NAMES, Scenario

CONTROL = "control"
"""The reading under which the tables list them."""
BUILT_IN = "turns built in"
ALIKE = "species alike"
GRADED = "species graded"
NO_SEASONS = ("no seasons, strong noise", "no seasons, extreme noise")


def scenarios(step: Step) -> list[Scenario]:
    """Return the five controls.

    Three are for the criterion that the genera take turns. In one of these Hyale's seasons are
    opposite to Caprella's, so they must; the other two have no seasons. The last two are for the
    order of the species, which are alike in one and clearly differ in the other.
    """
    ours = model.community(step, CORRECTED)
    species = len(NAMES)
    constant = replace(ours, amplitude=np.zeros(species))
    alike = replace(
        ours,
        capacity=np.full(species, ours.capacity.mean()),
        competition=np.eye(species),
        amplitude=np.full(species, ours.amplitude.mean()),
        phase=np.zeros(species),
    )
    opposed = replace(alike, phase=np.array([0.5, 0, 0]))
    # Each species has half the capacity of the one before it, and suffers from the others.
    graded = replace(
        alike,
        capacity=alike.capacity / 2 ** np.arange(species),
        competition=np.where(np.eye(species), 1, 0.3),
    )
    strong = step.value("lowest_noise.3")
    extreme = step.value(f"lowest_noise.{EXTREME}")
    return [
        Scenario(BUILT_IN, CONTROL, strong, opposed),
        Scenario(NO_SEASONS[0], CONTROL, strong, constant),
        Scenario(NO_SEASONS[1], CONTROL, extreme, constant),
        Scenario(ALIKE, CONTROL, extreme, alike),
        Scenario(GRADED, CONTROL, extreme, graded),
    ]
