"""The function `fit`: a model fitted to a user's arrays or data frame, group by group."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis.absences import Absent, Survey
from littoral.analysis.columns import Columns
from littoral.analysis.doubts import report
from littoral.analysis.gathering import gather
from littoral.analysis.options import Options, parameter_values
from littoral.errors import InputError
from littoral.reading.conditions import Where
from littoral.reading.gaps import Codes


def fit(
    model: str,
    x: str | ArrayLike,
    y: Columns,
    data: pd.DataFrame | None = None,
    *,
    by: Columns | None = None,
    where: Where | None = None,
    missing: Codes = (),
    sum_rows: bool = False,
    absent: Absent | None = None,
    taxon: str | None = None,
    replicate: str | None = None,
    start: Mapping[str, float] | None = None,
    fix: Mapping[str, float] | None = None,
    counts: bool = False,
    on_logs: bool = False,
    baseline: bool = False,
    lag: bool = False,
    period: float | None = None,
    log_ratio: bool = False,
    response_type: Literal[2, 3] | None = None,
    duration: float | str | None = None,
    predators: float | str | None = None,
    species: str | None = None,
    prey: str | None = None,
    plot: str | Path | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Fit a model, and return a row for each parameter with its error, 95% interval and flags.

    `model` is a name, or a formula of x with a `start` for each parameter. `x`, `y` and `by` are
    arrays, or names of columns in `data`; `y` and `by` may be lists of names, and `x` and `y`
    formulas of columns. Each other argument does what the option of `littoral fit` with that name
    does; `sum_rows` is --sum and `response_type` is --type.

    >>> fit("a * x^b", [1, 2, 4, 8], [3, 12, 48, 192], start={"a": 1, "b": 1}).estimate.round(6)
    0    3.0
    1    2.0
    Name: estimate, dtype: float64
    """
    # These need SciPy's optimisers, which a notebook that only reads results should not wait for.
    from littoral.analysis.group_fit import fit_group
    from littoral.analysis.models import model_for

    options = Options(
        sum_rows=sum_rows,
        absent=absent,
        taxon=taxon,
        start=parameter_values("start", start),
        fix=parameter_values("fix", fix),
        counts=counts,
        on_logs=on_logs,
        baseline=baseline,
        lag=lag,
        period=period,
        log_ratio=log_ratio,
        response_type=response_type,
        duration=duration,
        predators=predators,
        species=species,
        prey=prey,
    )
    chosen = model_for(model, options)
    further = {"duration": duration, "predators": predators}
    numbers = {role: name for role, name in further.items() if isinstance(name, str)}
    survey = Survey(absent, taxon) if chosen.of_surveys or absent or taxon else None
    observed = gather(x, y, data, by, where, missing, species, numbers=numbers, survey=survey)
    if observed.dated and not chosen.of_time:
        raise InputError(f"{model} takes numbers as x, not dates", "Choose another column")
    observed = chosen.prepare(observed)
    if plot is not None:
        from littoral.analysis import plots

        plots.check(observed, Path(plot))
    found = observed.each_group(lambda rows: fit_group(chosen, observed, rows, replicate))
    if plot is not None:
        plots.save(plots.fits(observed, found, chosen), Path(plot), force=force)
    report({label: ranked[0].remarks for label, ranked in found.items()})
    table = observed.stack(chosen.tables(found))
    # Models add columns of their own, and the flags stay last.
    table["flags"] = table.pop("flags")
    return table
