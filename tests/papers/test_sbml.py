"""The exported models are valid SBML, and libRoadRunner agrees with our own integration."""

from functools import partial

import libsbml
import numpy as np
import pytest
import roadrunner

from littoral.authoring.ode_model import OdeModel
from littoral.ecology.annual_cycle import AnnualCycle
from littoral.ecology.predation import lotka_volterra
from littoral.export.sbml import to_sbml
from littoral.papers.heip_smol_1976 import model as prey_model
from littoral.papers.heip_smol_1976 import sbml as prey_sbml
from littoral.papers.li_1996 import forcing, model, sbml


def run_in_roadrunner(ode, days):
    text = to_sbml(ode, "test", "a <note> & more")
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    runner = roadrunner.RoadRunner(text)
    runner.integrator.relative_tolerance = 1e-11
    runner.integrator.absolute_tolerance = 1e-14
    return np.array(runner.simulate(times=list(days - days[0]), selections=list(ode.starts)))


@pytest.mark.parametrize(
    "scarcity", [1, 1e-4], ids=["as reconstructed", "scarce and seasonal food"]
)
def test_nematodes(step_of, monkeypatch, scarcity):
    step = step_of("li_1996")
    environment = forcing.in_use(step).changed({"detritus": scarcity, "bacteria": scarcity})
    if scarcity < 1:
        seasonal = {
            "protohydra": AnnualCycle(2e4, (1e4,), (100,)),
            "turbellaria": AnnualCycle(3e3),
            "chlorophyll": AnnualCycle(5, (4, 0.5), (150, 20)),
        }
        environment = forcing.Forcing({**environment.cycles, **seasonal})
    monkeypatch.setattr(forcing, "in_use", lambda _: environment)
    ours = model.Model(step, model.best_sets(step), environment).run(years=2, steps_per_year=365)
    theirs = run_in_roadrunner(sbml.nematodes_corrected(step), ours.days)
    assert theirs == pytest.approx(ours.biomass[..., 0], rel=1e-5)


def test_nematodes_as_printed_until_they_explode(step_of):
    step = step_of("li_1996")
    ours = model.best_fit(step, "as-printed").run(years=0.2, steps_per_year=365)
    theirs = run_in_roadrunner(sbml.nematodes_as_printed(step), ours.days)
    assert theirs == pytest.approx(ours.biomass[..., 0], rel=1e-5)


@pytest.mark.parametrize(
    ("export", "kind", "half_saturation"),
    [
        (prey_sbml.type_1_as_printed, "type_i", 85),
        (prey_sbml.type_1_corrected, "type_i", 170),
        (prey_sbml.type_2_corrected, "type_ii", 170),
    ],
)
def test_prey(step_of, export, kind, half_saturation):
    step = step_of("heip_smol_1976")
    days = np.arange(50.0)
    response = partial(getattr(prey_model, kind), step, half_saturation)
    ours = prey_model.system(step).integrate(days, prey_model.prey_rate(step), response)
    assert run_in_roadrunner(export(step), days)[:, 0] == pytest.approx(ours, rel=1e-5)


def test_cycles(step_of):
    step = step_of("heip_smol_1976")
    days = np.arange(500.0)
    ours = lotka_volterra(
        days, (485, 14), **prey_model.cycle_parameters(step), capacity=step.setting("capacity")
    )
    assert run_in_roadrunner(prey_sbml.lotka_volterra(step), days) == pytest.approx(
        ours.T, rel=1e-5
    )


def test_a_formula_with_an_unknown_name_is_refused():
    with pytest.raises(ValueError, match="rate"):
        to_sbml(OdeModel({}, {}, {"N": 1}, {"N": "rate * N"}), "test", "")
