"""Labels the numbers on an axis, in figures and in the report alike."""

from collections.abc import Sequence

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _power(value: float) -> str:
    """Write 2e7 as 2×10⁷, and 1e7 as 10⁷."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.9e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    power = f"10{str(int(exponent)).translate(SUPERSCRIPTS)}"
    return f"{mantissa}×{power}" if mantissa != "1" else power


def number_labels(values: Sequence[float], *, log: bool = False, years: bool = False) -> list[str]:
    """Write the numbers of one axis in one form: "0", "1,000", or "0.0", "0.5", or "2×10⁷".

    All are written as powers of ten if they reach a million or stay below a thousandth. On a
    logarithmic axis, one number below a thousandth is enough. Years get no comma.
    """
    largest = max(map(abs, values), default=0)
    if not log:
        # Steps of 0.1 reach zero only to within rounding.
        values = [0 if abs(value) < 1e-12 * largest else value for value in values]
    smallest = min((abs(value) for value in values if value), default=0)
    is_tiny = 0 < (smallest if log else largest) < 0.999e-3
    if largest >= 1e6 or is_tiny:
        labels = [_power(value) for value in values]
    elif log:
        labels = [f"{value:,g}" for value in values]
    else:
        decimals = max((len(f"{v:.9f}".rstrip("0").split(".")[1]) for v in values), default=0)
        labels = [f"{value:{'' if years else ','}.{decimals}f}" for value in values]
    return [label.replace("-", "−") for label in labels]
