"""The words that results, figures and records share."""

from typing import Literal, get_args

Kind = Literal["printed", "digitised", "observed", "reconstructed", "simulated", "fitted"]
KINDS: tuple[Kind, ...] = get_args(Kind)

AS_PRINTED = "as-printed"
PASSES = ("reproduced", "corrected", "close")
VERDICTS = (*PASSES, "differs", "untestable")
TESTS = ("model", "arithmetic", "restatement", "extension")
STATUSES = ("holds", "holds-corrected", "does-not-hold", "cannot-tell")
