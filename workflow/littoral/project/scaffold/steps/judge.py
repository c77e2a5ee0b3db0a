"""Each step returns our values, under the ids of claims.csv."""

from littoral.authoring import Results, Step

from . import estimate


def claims(step: Step) -> Results:
    """Calling the estimate again, not reading its table, lets the inputs' rounding through."""
    return {
        "rate": estimate.table_1(step)["rate"].iloc[0],
        "rises": step.table("growth")["density"].is_monotonic_increasing,
    }
