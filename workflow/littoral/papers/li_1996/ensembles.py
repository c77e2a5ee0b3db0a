"""Makes the runs that are shared out among jobs: searches, envelopes and Sobol samples."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.papers.li_1996 import model, searches, sensitivity
from littoral.papers.li_1996.model import FACTORS, GROUPS


def search_states(step: Step) -> pd.DataFrame:
    """The calibration, the calibration on spring alone, and the twin experiments."""
    purposes = ["full", "spring"] + ["twin"] * step.setting("twin.replicates")

    def block(number: int) -> pd.DataFrame:
        purpose = purposes[number]
        if purpose == "full":
            evaluate = searches.against_all(step)
        elif purpose == "spring":
            evaluate = searches.against_samples(step, searches.samples_in_use(step).spring(step))
        else:
            replicate = number - purposes.index("twin")
            evaluate = searches.against_samples(step, searches.twin_samples(step, replicate))
        runs = step.value("runs.spring" if purpose == "spring" else "runs.calibration")
        return searches.search(step, evaluate, runs, number).assign(purpose=purpose)

    return step.blocks(len(purposes), block)


def envelope_blocks(step: Step) -> pd.DataFrame:
    """The least and greatest biomass while each group of Table 3 moves within its calibrated
    ranges.
    """
    sizes = sensitivity.envelope_block_sizes(step)

    def block(number: int) -> pd.DataFrame:
        best = model.best_fit(step)
        random = step.random("envelopes", number)
        runs = sensitivity.runs_by_factor(best, best.settled(), random, sizes[number])
        places = np.arange(len(runs.diverged)).reshape(len(FACTORS), -1)
        return pd.concat(
            sensitivity.envelope(runs, chosen).assign(factor=factor)
            for factor, chosen in zip(FACTORS, places, strict=True)
        )

    return step.blocks(len(sizes), block)


def sobol_samples(step: Step) -> pd.DataFrame:
    """The mean log biomass of each run of a Saltelli design over Table 3's groups, for each
    forcing.
    """
    sizes = sensitivity.block_sizes(step.setting("sensitivity.sobol_samples"))
    alternatives = list(sensitivity.alternatives(step).items())
    everything = tuple(symbol for symbols in FACTORS.values() for symbol in symbols)

    def block(number: int) -> pd.DataFrame:
        part, place = divmod(number, len(alternatives))
        name, best = alternatives[place]
        # Every forcing meets the same parameter sets.
        random = step.random("sobol", part)
        a = sensitivity.varied(best, random, sizes[part], everything)
        b = sensitivity.varied(best, random, sizes[part], everything)
        designs = {"A": a.sets, "B": b.sets}
        for factor, symbols in FACTORS.items():
            designs[factor] = a.changed(symbols, b.values(symbols)).sets
        runs = best.with_sets(*designs.values()).run(1, start=best.settled(), every=5)
        table = pd.DataFrame(np.log(runs.biomass[:-1]).mean(axis=0).T, columns=GROUPS)
        matrix = np.repeat(list(designs), sizes[part])
        return table.assign(forcing=name, matrix=matrix, diverged=runs.diverged.astype(int))

    return step.blocks(len(sizes) * len(alternatives), block)
