"""Judges the output ranges of Fig. 8 by the mean width of their bands (section 3.2).

There is a band for each group and each factor of Table 3. Every claim here says that some bands are
wider than others, so it is a list of pairs, each with the wider band first.
"""

from collections.abc import Sequence
from dataclasses import replace

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.papers.li_1996.cases import IN_USE
from littoral.papers.li_1996.judging.evidence import Rows, admitted, by_forcing, judged
from littoral.papers.li_1996.model import CORRECTED, FACTORS, GROUPS
from littoral.papers.li_1996.sensitivity import BAND, RELATIVE_BAND, WHOLE_YEAR

Band = tuple[str, str]
"""A group and a factor."""
Pairs = Sequence[tuple[Band, Band]]

_DOMINANT = ("1B", "2B")
_RARE = ("1A", "2A")


def sensitivity(step: Step) -> Results:
    """Whether predators, and temperature, give the dominant groups a wider range than food does."""
    runs = _ranges(step, "exact_ranges")
    drawn = _ranges(step, "output_ranges")
    ours = _widths(runs[IN_USE], BAND)
    results: Results = {}
    for factor in ("predators", "temperature"):
        pairs = [((group, factor), (group, "food")) for group in _DOMINANT]
        compared = "; ".join(
            f"{group}: {ours[group, factor]:,.0f} against {ours[group, 'food']:,.0f}"
            for group in _DOMINANT
        )
        turn = ""
        # This sentence uses the random draws. With parameters at the very ends of their ranges a
        # stock runs away, and the ratio would only measure our ceiling.
        if leads := [_lead(_widths(rows, BAND), pairs) for rows in drawn.values()]:
            turn = (
                "Under the least favourable forcing, the paper's random draws make the band for "
                f"{factor} {min(leads):.2g} times as wide as that for food, in whichever of "
                "1B and 2B it leads least."
            )
        detail = f"Mean width of the band in mg C/m², {compared}."
        claim = f"dominant_sensitivity.{factor}"
        results[claim, CORRECTED] = _wider(step, runs, pairs, detail, turn)
    return results


def food_and_1a(step: Step) -> Results:
    """Whether food moves 1A more than any other group, whether it moves both rare groups more than
    the dominant ones, and whether it is the factor that moves each rare group most.
    """
    runs = _ranges(step, "exact_ranges")
    ours = _widths(runs[IN_USE], BAND)

    def span(pairs: Pairs, measure: str) -> str:
        """Describe the least and the greatest lead over the forcings that count."""
        leads = [_lead(_widths(rows, measure), pairs) for rows in admitted(step, runs).values()]
        low, high = (f"{x:,.0f}" if x > 100 else f"{x:.2g}" for x in (min(leads), max(leads)))
        return low if low == high else f"{low} to {high}"

    listed = ", ".join(f"{group}: {ours[group, 'food']:,.0f}" for group in GROUPS)
    detail = f"Food's band in mg C/m², {listed}."
    most = [(("1A", "food"), (group, "food")) for group in GROUPS if group != "1A"]
    only_rare = [((rare, "food"), (dominant, "food")) for rare in _RARE for dominant in _DOMINANT]
    results: Results = {
        ("food_moves_1A_most", CORRECTED): _wider(
            step,
            runs,
            most,
            detail,
            breaks_at=f"Over the forcings, food's band in 1A is {span(most, RELATIVE_BAND)} times "
            f"the next widest on a log scale, and {span(most, BAND)} times in carbon.",
        ),
        ("food_moves_only_rare", CORRECTED): _wider(
            step,
            runs,
            only_rare,
            detail,
            breaks_at="Even against each group's own stock, food's narrower band in the rare "
            f"groups is {span(only_rare, RELATIVE_BAND)} times its wider one in the dominant "
            "groups; the claim needs more than 1.",
        ),
    }
    for group in _RARE:
        pairs = [((group, "food"), (group, factor)) for factor in FACTORS if factor != "food"]
        listed = ", ".join(f"{factor}: {ours[group, factor]:,.0f}" for factor in FACTORS)
        detail = f"Its bands in mg C/m², {listed}."
        results[f"food_controls.{group}", CORRECTED] = _wider(step, runs, pairs, detail)
    return results


def _ranges(step: Step, table: str, label: str = "measure") -> dict[str, Rows]:
    return by_forcing(step.table(table), [label, "group"], FACTORS)


def _widths(rows: Rows, label: str) -> dict[Band, float]:
    """Return the width of each band. It is at least 1e-9, so that ratios stay finite."""
    return {
        (group, factor): max(width, 1e-9)
        for group in GROUPS
        for factor, width in zip(FACTORS, rows[label, group].tolist(), strict=True)
    }


def _lead(widths: dict[Band, float], pairs: Pairs) -> float:
    """Return the least ratio of a pair's first band to its second. Above 1, the claim holds."""
    return min(widths[wide] / widths[narrow] for wide, narrow in pairs)


def _wider(
    step: Step, runs: dict[str, Rows], pairs: Pairs, detail: str, breaks_at: str = ""
) -> Computed:
    """Return whether the first band of every pair is the wider."""

    def holds(rows: Rows, measure: str = BAND) -> bool:
        return _lead(_widths(rows, measure), pairs) > 1

    controls = _controls(step, pairs)
    result = judged(step, runs, holds, detail=detail, controls=controls, breaks_at=breaks_at)
    others = [Alternative(name, holds(runs[IN_USE], name)) for name in (WHOLE_YEAR, RELATIVE_BAND)]
    return replace(result, choices={**result.choices, "measure": others})


def _controls(step: Step, pairs: Pairs) -> Controls:
    """Test a claim on control models, whose bands are known at full width and narrowed.

    It should hold if only the bands that it calls wider have their full width, and fail if only
    those are narrowed.
    """
    present = []
    absent = []
    for rows in _ranges(step, "exact_ranges_controls", "ranges").values():
        full = _widths(rows, "calibrated")
        narrow = _widths(rows, "narrowed")
        present.append(_lead(narrow | {band: full[band] for band, _ in pairs}, pairs) > 1)
        absent.append(_lead(full | {band: narrow[band] for band, _ in pairs}, pairs) > 1)
    how = "Models in which all other ranges are narrowed, and those in which the claimed are."
    return Controls(present, absent, how)
