"""The one format of numbers on an axis, in figures and in the report."""

from collections.abc import Sequence

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _power(value: float) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.9e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    power = f"10{str(int(exponent)).translate(SUPERSCRIPTS)}"
    return f"{mantissa}×{power}" if mantissa != "1" else power


def number_labels(values: Sequence[float], *, log: bool = False, years: bool = False) -> list[str]:
    """Commas between thousands. If one number is too long for that, all are powers of ten."""
    largest = max(map(abs, values), default=0)
    if not log:
        # Steps of 0.1 reach zero only to within rounding.
        values = [0 if abs(value) < 1e-12 * largest else value for value in values]
    sizes = [abs(value) for value in values if value]
    if sizes and (largest >= 1e6 or (min(sizes) if log else largest) < 0.999e-3):
        labels = [_power(value) for value in values]
    elif log:
        labels = [f"{value:,g}" for value in values]
    else:
        decimals = max((len(f"{v:.9f}".rstrip("0").split(".")[1]) for v in values), default=0)
        labels = [f"{value:{'' if years else ','}.{decimals}f}" for value in values]
    return [label.replace("-", "−") for label in labels]
