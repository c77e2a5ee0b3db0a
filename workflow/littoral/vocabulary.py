"""The words that results, figures and records share."""

from typing import Literal, get_args

Kind = Literal["printed", "digitised", "observed", "reconstructed", "simulated"]
KINDS: tuple[Kind, ...] = get_args(Kind)

AS_PRINTED = "as-printed"
VERDICTS = ("reproduced", "corrected", "close", "differs", "untestable")
