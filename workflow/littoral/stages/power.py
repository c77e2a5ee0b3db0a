"""Power: runs a paper's judge steps, and saves the evidence for the judge job.

The evidence is our own results, those under our other choices, those of the wrong models, and the
breaking points. Each shard computes a share. The stage is named for the power of a test: how seldom
a wrong model passes it.
"""

from collections.abc import Callable
from functools import partial

from littoral.authoring.progress import with_progress
from littoral.claims.evidence import Evidence, joined
from littoral.pipeline.job import Job
from littoral.provenance.records import Trace
from littoral.stages.judge_steps import JudgeSteps
from littoral.stages.paper_steps import sources_of
from littoral.stages.products import Products
from littoral.stages.rivals import Rivals
from littoral.stages.searching import Searches

Task = Callable[[], Evidence]


def build(job: Job) -> Products:
    # A judge job's own shard has no number, and does all the work.
    shard = int(job.part or 0)
    shards = int(job.project.config["shards"]) if job.part else 1
    steps = JudgeSteps(sources_of(job))
    parts = [steps.evidence] if shard == 0 else []
    parts += [task() for task in with_progress(_tasks(steps)[shard::shards], "trials")]
    keys = sorted(steps.recipes.settings_read)
    settings = {key: job.project.setting_or_none(steps.paper.id, key) for key in keys}
    products = Products(steps={f"judge.{name}": trace for name, trace in steps.traces.items()})
    content = joined(parts).to_json().encode()
    products.add("evidence", Trace(config=settings), {job.outputs[0]: content})
    return products


def _tasks(steps: JudgeSteps) -> list[Task]:
    """Return the tasks, which are dealt out to the shards in turn.

    Tasks of like size stand next to each other, so the shards get like shares.
    """
    paper = steps.paper
    steps.check_settings(paper.choices, "choices")
    tasks: list[Task] = [
        partial(steps.under_choice, setting, position, value)
        for setting, values in paper.choices.items()
        for position, value in enumerate(values, 1)
    ]
    if paper.wrong_models:
        rivals = Rivals(steps)
        tasks += [partial(rivals.run, block) for block in rivals.blocks()]
    if paper.conclusions:
        tasks.append(Searches(steps).run)
    return tasks
