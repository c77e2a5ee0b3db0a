import numpy as np

from littoral.papers.flynn_pereira.model import alternates

WAVE = np.cos(np.linspace(0, 8 * np.pi, 72))


def test_dominance_alternates_only_among_species_that_are_there(step_of):
    step = step_of("flynn_pereira")
    taking_turns = np.column_stack([100 + 90 * WAVE, 100 - 90 * WAVE, 50 - 40 * WAVE])
    assert alternates(step, taking_turns)
    assert not alternates(step, taking_turns * [1, 1, 1e-200])
    assert not alternates(step, taking_turns + np.array([1000, 0, 0]))
    assert not alternates(step, taking_turns[:, [1, 0, 2]])
