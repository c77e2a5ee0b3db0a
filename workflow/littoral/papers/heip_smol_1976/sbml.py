"""Gives the paper's differential equations for export as SBML."""

from littoral.authoring import Step
from littoral.authoring.ode_model import OdeModel
from littoral.papers.heip_smol_1976 import model
from littoral.vocabulary import AS_PRINTED


def type_1_as_printed(step: Step) -> OdeModel:
    """Eq. 10 with the printed H1, and the seasonal growth of eq. 9. Densities are per 100 cm²."""
    return _prey_model(step, "m1 * H / (2 * H1)", AS_PRINTED)


def type_1_corrected(step: Step) -> OdeModel:
    """Eq. 10 with the paper's threshold density as H1. Densities are per 100 cm²."""
    return _prey_model(step, "m1 * H / (2 * H1)", model.THRESHOLD)


def type_2_corrected(step: Step) -> OdeModel:
    """Table II's type II with the paper's threshold density as H1. Densities are per 100 cm²."""
    return _prey_model(step, "m1 * H / (H + H1)", model.THRESHOLD)


def _prey_model(step: Step, response: str, reading: str) -> OdeModel:
    wave = ("mean", "amplitude", "phase")
    return OdeModel(
        constants={
            **{f"T_{name}": step.value(f"temperature.{name}") for name in wave},
            **{name: step.value(f"model.{name}") for name in ("m1", "r", "start")},
            "H1": model.half_saturation(step, reading),
            "period": step.setting("temperature_period"),
            "coefficient": step.value("rate_coefficient"),
            "exponent": -step.value("generation_time.b"),
        },
        assignments={
            "T": "T_mean + T_amplitude * sin(2 * pi * (time + start - T_phase) / period)",
            "a": "coefficient * T^exponent",
            "m": response,
        },
        starts={"H": step.value("model.H0"), "P": step.value("model.P0")},
        rates={"H": "a * H - m * P", "P": "r * P"},
    )


def lotka_volterra(step: Step) -> OdeModel:
    """The introduction's equations with logistic prey, with our illustrative values."""
    return OdeModel(
        constants={**model.cycle_parameters(step), "capacity": step.setting("capacity")},
        assignments={},
        starts={"H": step.value("model.H0"), "P": step.value("model.P0")},
        rates={
            "H": "prey_rate * H * (1 - H / capacity) - attack_rate * H * P",
            "P": "conversion * H * P - death_rate * P",
        },
    )
