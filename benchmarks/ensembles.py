"""Our ensembles beside their peers, on one core, in one run.

Run it in the checkout: .venv/bin/python benchmarks/ensembles.py
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import math
import time
from functools import partial

import numpy as np
import roadrunner
from scipy.integrate import solve_ivp

from littoral.authoring.step import Step
from littoral.ecology.ricker import ensemble
from littoral.export.sbml import to_sbml
from littoral.papers.flynn_pereira import model as amphipods
from littoral.papers.li_1996 import model, sbml, sensitivity
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.stages.paper_steps import sources_of

OUR_RUNS = 2000
PEER_RUNS = 20


def step_of(paper):
    return Step(sources_of(next(j for j in plan(Project.here()) if j.name == f"judge_{paper}")))


def best_times(*functions, repeats=20):
    """Interleaved, so that a busy moment of the machine hits all alike."""
    times = np.empty((repeats, len(functions)))
    for repeat, index in np.ndindex(times.shape):
        start = time.process_time()
        functions[index]()
        times[repeat, index] = time.process_time() - start
    return times.min(axis=0)


def with_roadrunner(runner, ode, sets, days, tolerance):
    """The model is compiled once, outside the timing."""
    runner.integrator.relative_tolerance = tolerance
    runner.integrator.absolute_tolerance = 1e-12
    runner.selections = list(ode.starts)
    results = []
    parameters = [runner.model.getGlobalParameterIds().index(name) for name in ode.constants]
    for values in sets.T:
        runner.reset()
        runner.model.setGlobalParameterValues(np.array(parameters, dtype=np.int32), values.copy())
        results.append(np.array(runner.simulate(0, days[-1], len(days))))
    return np.stack(results, axis=-1)


def scalar_function(ode):
    """The exported formulas as one plain Python function: for a single run that beats numpy."""
    lines = [
        f"def change(time, state, {', '.join(ode.constants)}):",
        f"{', '.join(ode.starts)} = state.tolist()",
        *(f"{name} = {formula}" for name, formula in ode.assignments.items()),
        f"return [{', '.join(ode.rates.values())}]",
    ]
    names = dict(vars(math))
    exec("\n    ".join(lines).replace("^", "**"), names)
    return names["change"]


def with_solve_ivp(method, change, ode, sets, days, tolerance):
    start = np.array(list(ode.starts.values()))
    options = {"method": method, "t_eval": days, "rtol": tolerance, "atol": 1e-12}
    runs = [
        solve_ivp(change, (0, days[-1]), start, args=values, **options)
        for values in sets.T.tolist()
    ]
    return np.stack([run.y.T for run in runs], axis=-1)


def nematodes():
    step = step_of("li_1996")
    symbols = model.FACTORS["food"] + model.FACTORS["temperature"]
    varied = sensitivity.varied(model.best_fit(step), np.random.default_rng(1), OUR_RUNS, symbols)
    ours = partial(varied.run, years=1, steps_per_year=100)
    runs = ours()
    ode = sbml.nematodes_corrected(step)
    few = varied.sets[:, :PEER_RUNS]
    days = runs.days - runs.days[0]
    peers = {
        "libRoadRunner": partial(with_roadrunner, roadrunner.RoadRunner(to_sbml(ode, "li", "")))
    }
    for method in ("RK45", "DOP853", "LSODA"):
        peers[f"solve_ivp, {method}"] = partial(with_solve_ivp, method, scalar_function(ode))
    exact = peers["solve_ivp, DOP853"](ode, few, days, 1e-13)

    def error(biomass):
        return np.abs(biomass[..., :PEER_RUNS] / exact - 1).max()

    # Each peer gets the loosest tolerance at which it is as accurate as we are.
    ladder = 10.0 ** np.arange(-3, -13, -0.25)
    goal = error(runs.biomass)
    tuned = {}
    for name, peer in peers.items():
        tolerance = next(t for t in ladder if error(peer(ode, few, days, t)) <= goal)
        tuned[name] = partial(peer, ode, few, days, tolerance)
    own, *others = best_times(ours, *tuned.values())
    print(f"Li et al., one year of the whole model; largest relative error {goal:.1e}")
    print(f"  {'littoral':<20}{1e3 * own / OUR_RUNS:8.3f} ms a run")
    for name, seconds in zip(tuned, others, strict=True):
        ratio = seconds / PEER_RUNS / (own / OUR_RUNS)
        print(f"  {name:<20}{1e3 * seconds / PEER_RUNS:8.3f} ms a run, {ratio:.1f} times ours")


def competition():
    step = step_of("flynn_pereira")
    random = np.random.default_rng(1)
    days = amphipods.days(step)
    buffer = np.empty((3, OUR_RUNS))

    def bare():
        for _ in range(days):
            np.exp(random.random(out=buffer), out=buffer)

    print(f"Flynn & Pereira, {OUR_RUNS} runs, as a multiple of their random numbers and exp calls")
    for scenario in amphipods.printed_scenarios(step):
        if scenario.lowest_noise < 1:
            options = {"days": days, "runs": OUR_RUNS, "every": 10, "random": random}
            ours = partial(
                ensemble, scenario.community, 2, lowest_noise=scenario.lowest_noise, **options
            )
            own, floor = best_times(ours, bare, repeats=40)
            print(f"  scenario {scenario.name}, {scenario.reading:<11}{own / floor:.2f}")


if __name__ == "__main__":
    nematodes()
    competition()
