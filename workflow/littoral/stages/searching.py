"""Searches for the nearest change of a printed parameter that turns each conclusion.

The searches of all conclusions advance together, so that each round's models are one batch.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from littoral.authoring.progress import with_progress
from littoral.claims.breaking import Bracket, parameter
from littoral.claims.conclusions import Conclusion, conclusions
from littoral.claims.evidence import Evidence, Search
from littoral.claims.wrong_models import printed_values, ranges
from littoral.project.declarations import BreakingPoints, WrongModels
from littoral.stages.judge_steps import JudgeSteps, Rerun
from littoral.stages.recomputing import Batch, Variant, table_name


@dataclass
class _RunningSearch:
    """The search for one conclusion, while it goes on."""

    conclusion: Conclusion
    bracket: Bracket
    held: list[str]
    """The claims that keep our own verdict, since paper.yaml skips their step."""
    statuses: list[str] = field(default_factory=list)
    breakdowns: list[str] = field(default_factory=list)
    possible: bool = True
    """False if the search's quicker settings change the answer before any parameter is moved."""

    def status(self, rerun: Rerun) -> str:
        """Return the conclusion's status under a changed parameter."""
        outcomes = {}
        for row in self.conclusion.claims:
            if row.claim.id in self.held or not rerun.affects(row.step):
                continue
            # A step need not be written for these values, so any error only counts as no answer.
            outcomes[row.claim.id] = row.outcome_of(rerun.result(row, (Exception,)))
            if row.step in rerun.breakdowns:
                self.breakdowns.append(rerun.breakdowns[row.step])
                return "cannot-tell"
        return self.conclusion.status_with(outcomes)

    def result(self) -> Search:
        nearest = self.bracket.nearest
        return Search(
            self.conclusion.id,
            searched=[each.id for each in self.bracket.parameters],
            runs=len(self.statuses),
            unanswered=self.statuses.count("cannot-tell"),
            broke_down=len(self.breakdowns),
            first_breakdown=self.breakdowns[0] if self.breakdowns else "",
            parameter=nearest.parameter if nearest else "",
            value=nearest.value if nearest else None,
            held=self.held,
            possible=self.possible,
        )


class Searches:
    """The searches for one paper, as `breaking_points` in its paper.yaml describes them."""

    def __init__(self, steps: JudgeSteps) -> None:
        plan = steps.paper.breaking_points or BreakingPoints()
        steps.check_settings(plan.settings or {}, "breaking_points.settings")
        steps.check_steps(plan.skip or {}, "breaking_points.skip")
        defaults = steps.paper.wrong_models or WrongModels("")
        self._steps = steps
        self._plan = plan
        self._settings = defaults.settings if plan.settings is None else plan.settings
        self._skip = defaults.skip if plan.skip is None else plan.skip
        self._candidates = self._parameter_lists()

    def _parameter_lists(self) -> list[list[str]]:
        """Return the ids of the printed numbers that a search may move, as lists by preference.

        A conclusion's search takes the first list that holds any number on which it depends. That
        is `breaking_points.parameters` if given. Otherwise the parameters of the wrong models come
        first, and then all printed inputs.
        """
        paper = self._steps.paper
        cells = self._steps.sources.cells
        if self._plan.parameters is not None:
            key = "breaking_points.parameters"
            found = [printed_values(paper, each, cells, key) for each in self._plan.parameters]
            return [list(dict.fromkeys(name for values in found for name in values))]
        inputs = [name for name, cell in cells.items() if cell.role == "input"]
        if not paper.breaking_points:
            # The paper has not asked for a search, so move no number that a table depends on:
            # making a table again could take any time.
            traces = self._steps.traces.values()
            tables = {table_name(path) for trace in traces for path in trace.reads}
            costly = {name for table in tables for name in self._steps.recipes.used_by_table(table)}
            inputs = [name for name in inputs if name not in costly]
        return [list(ranges(paper, cells)), inputs]

    def run(self) -> Evidence:
        concluded = conclusions(self._steps.paper, self._steps.ledger)
        searches = [self._begin(each) for each in concluded if each.status != "cannot-tell"]
        while going := [each for each in searches if each.possible and not each.bracket.is_done]:
            self._run_round(going)
        return Evidence(searches=[search.result() for search in searches])

    def _begin(self, conclusion: Conclusion) -> _RunningSearch:
        cells = self._steps.sources.cells
        steps = {row.step for row in conclusion.claims} - self._skip.keys()
        used = {name for step in steps for name in self._steps.used_by(step)}
        for candidates in self._candidates:
            # No factor can move a zero.
            names = [name for name in candidates if name in used and cells[name].value != 0]
            if names:
                break
        limits = self._steps.paper.limits
        parameters = [parameter(name, cells[name].value, limits) for name in names]
        held = [row.claim.id for row in conclusion.claims if row.step in self._skip]
        return _RunningSearch(conclusion, Bracket(parameters, self._plan), held)

    def _run_round(self, searches: Sequence[_RunningSearch]) -> None:
        """Try the next moves of each search."""
        batch = Batch()

        def rerun(moved: dict[str, float], changed: set[str]) -> Rerun:
            variant = Variant(self._steps.recipes, moved, self._settings, changed, batch)
            return Rerun(self._steps, variant)

        moves = dict.fromkeys(move for search in searches for move in search.bracket.moves())
        # The first round checks that the search's quicker settings give our answer at all.
        is_first = not searches[0].statuses
        unmoved = rerun({}, {move.parameter for move in moves}) if is_first else None
        reruns = {move: rerun({move.parameter: move.value}, {move.parameter}) for move in moves}
        for search in searches:
            ours = search.conclusion.ours
            if unmoved and search.status(unmoved) != ours:
                search.possible = False
                continue
            label = f"changes that may turn {search.conclusion.id}"
            own_moves = with_progress(search.bracket.moves(), label)
            statuses = [search.status(reruns[move]) for move in own_moves]
            search.statuses += statuses
            search.bracket.learn([status not in (ours, "cannot-tell") for status in statuses])
