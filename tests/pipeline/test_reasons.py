"""Why a job is out of date, and what an audit makes of that."""

import shutil

import pytest

from littoral.errors import InputError
from littoral.pipeline.freshness import require_fresh, staleness_warnings
from littoral.pipeline.jobs import plan
from littoral.pipeline.launch import Plan, plan_from_config
from littoral.pipeline.staleness import due, staleness
from littoral.pipeline.verify import as_recorded, strays, verify
from littoral.project.folder import Project
from littoral.provenance.records import Record, Trace, file_hash, read_record
from littoral.writing import atomic
from projects import project_with

RATE = "results/mine/rate.csv"
SVG = "results/mine/figure.svg"
ESTIMATE = "results/mine/provenance/estimate.json"


def states(bench):
    return {(problem.state, problem.path) for problem in verify(bench.plan())}


def test_a_built_project_has_no_reason_and_keeps_its_files(bench):
    assert bench.reasons() == {}
    assert bench.build() == []
    require_fresh(bench.project, "mine")


@pytest.mark.parametrize(
    ("path", "text", "subject"),
    [
        ("raw.txt", "other", "raw.txt"),
        ("config.yaml", "format: 1\nshards: 2\npapers: {mine: {size: 2}}", "papers.mine.size"),
        ("papers/mine/estimate.py", "def rate(step): pass", "papers.mine.estimate"),
    ],
)
def test_a_change_makes_its_job_and_all_later_ones_stale(bench, path, text, subject):
    bench.write(path, text)
    reasons = bench.reasons()
    assert reasons["estimate_mine"] == {("CHANGED", subject)}
    assert reasons["plot_mine"] == {("UPSTREAM", RATE)}
    assert reasons.keys() == {"estimate_mine", "plot_mine", "judge_mine", "ledger", "report"}
    with pytest.raises(InputError, match="the result is stale"):
        require_fresh(bench.project, "mine")
    bench.build()
    assert bench.reasons() == {}


def test_a_job_is_stale_if_a_result_that_it_opened_by_itself_is(bench):
    path = bench / bench.job("judge_mine").record
    record = read_record(path)
    record.opened.append(SVG)
    record.inputs[SVG] = file_hash(bench / SVG)
    atomic.write(path, record.to_json())
    bench.write("papers/mine/plot.py", "def figure(step): pass")
    assert ("UPSTREAM", SVG) in bench.reasons()["judge_mine"]


def test_a_command_that_shows_this_projects_stale_results_warns(bench, monkeypatch):
    monkeypatch.chdir(bench.root)
    (bench / "raw.txt").unlink()
    bench.write(SVG, "mine")
    assert staleness_warnings(bench / "results") == []
    bench.write("raw.txt", "other")
    (warning,) = staleness_warnings(bench / "results")
    assert warning.startswith("The results are stale (raw.txt changed)")
    assert staleness_warnings(bench / "other/results") == []


def test_words_in_paper_yaml_start_no_model_but_its_tables_do(bench):
    bench.edit("data/mine/paper.yaml", "question: q", "question: another")
    assert due(bench.plan()) == {"judge_mine", "ledger", "report"}
    bench.edit("data/mine/paper.yaml", "format: 1", "format: 1\nlimits: {a: {above: 0}}")
    assert bench.reasons()["digitise_mine"] == {("CHANGED", "data/mine/paper.yaml#tables")}


def test_an_input_that_comes_out_the_same_spares_the_later_jobs(bench):
    bench.write("data/mine/prose.csv", "first\n")
    assert bench.build() == ["digitise_mine", "report"]


def test_an_edited_or_missing_result_is_named_once(bench):
    bench.write(RATE, "mine")
    assert states(bench) == {("edited", RATE)}
    (bench / RATE).unlink()
    assert states(bench) == {("missing", RATE)}


def test_without_a_sound_record_files_are_unrecorded_and_what_follows_is_stale(bench):
    bench.write(ESTIMATE, "{")
    assert {("unrecorded", RATE), ("stale", SVG)} <= states(bench)
    (bench / RATE).unlink()
    assert ("missing", RATE) in states(bench)


def test_a_renamed_or_removed_step_is_a_change(bench):
    bench.write("papers/mine/estimate.py", "def speed(step): ...")
    changed = {subject for kind, subject in bench.reasons()["estimate_mine"] if kind == "CHANGED"}
    assert {RATE, "results/mine/speed.csv"} <= changed


def test_an_absent_input_is_taken_on_trust(bench):
    (bench / "raw.txt").unlink()
    assert states(bench) == {("unverifiable", "raw.txt")}
    require_fresh(bench.project, "mine")


def test_a_fresh_clone_passes_the_audit_but_is_all_due(bench):
    for folder in ("build", "results/report"):
        shutil.rmtree(bench / folder)
    (bench / SVG).unlink()
    assert states(bench) == {("missing", SVG)}
    (bench / "results/mine/figure.pdf").unlink()
    assert states(bench) == set()
    assert due(bench.plan()) == {job.name for job in bench.plan()}
    (bench / "results/mine/figure.png").unlink()
    assert states(bench) == {("missing", "results/mine/figure.png")}


def test_after_a_pull_an_old_drawing_is_left_behind_and_an_edited_one_is_edited(bench):
    ours = {path: (bench / path).read_text() for path in (SVG, "build/done/plot_mine")}
    bench.write("raw.txt", "pulled")
    bench.build()
    for path, text in ours.items():
        bench.write(path, text)
    assert bench.reasons() == {"plot_mine": {("LEFT_BEHIND", SVG)}}
    bench.write("results/mine/figure.png", ours[SVG])
    for text in ("mine", "yours", "ours", "theirs"):
        bench.write(SVG, text)
        assert states(bench) == {("edited", SVG), ("edited", "results/mine/figure.png")}


@pytest.mark.parametrize("part", ["libraries", "programs"])
def test_another_version_is_due_but_passes_the_audit(bench, part):
    record = read_record(bench / ESTIMATE)
    getattr(record, part)["gone"] = "1.0"
    bench.write(ESTIMATE, record.to_json())
    assert bench.reasons()["estimate_mine"] == {("ENVIRONMENT", "gone")}
    assert "estimate_mine" in due(bench.plan())
    assert "estimate_mine" not in due(bench.plan(), environment=False)
    assert [p for p in verify(bench.plan()) if p.job == "estimate_mine"] == []


def test_overrides_are_recorded_and_rerun_only_what_reads_them(bench):
    bench.overrides = {"papers": {"mine": {"unread": 1}}}
    assert bench.build() == ["digitise_mine", "report"]
    assert bench.reasons() == {}
    given = bench.overrides
    bench.overrides = None
    assert ("OVERRIDES", "overrides") in bench.reasons()["estimate_mine"]
    assert as_recorded(bench.project).overrides == given


def test_a_clusters_node_makes_the_plan_of_the_run_that_sent_its_job(bench):
    bench.overrides = {"papers": {"mine": {"size": 2}}}
    sent = Plan(bench.project, [], plan(bench.project, []), set())
    key, value = sent.as_config().split("=")
    made = plan_from_config(bench.root, {key: value})
    assert list(map(made.options, made.jobs)) == list(map(sent.options, sent.jobs))
    assert made.project.setting("mine", "size") == 2
    assert plan_from_config(bench.root, {}) is None


def test_a_shard_is_due_only_if_it_is_stale_and_its_job_is_due(bench):
    bench.write("papers/mine/ensembles.py", "def runs(step): ...")
    bench.write("papers/mine/simulate.py", "def merged(step): ...")
    bench.build()
    bench.edit("config.yaml", "shards: 2", "shards: 3")
    assert due(bench.plan()) == set()
    (bench / "results/mine/merged.csv").unlink()
    shards = {f"ensembles_{number}_mine" for number in range(3)}
    assert due(bench.plan()) == {"simulate_mine", *shards}
    with pytest.raises(InputError, match="since ensembles_0_mine ran"):
        bench.build("simulate_mine")
    bench.build(*shards)
    assert due(bench.plan()) == {"simulate_mine"}


def test_only_files_that_no_one_claims_are_strays(bench):
    for name in ("notes.txt", ".hidden", "old/fit.csv"):
        bench.write(f"results/{name}", "mine")
    bench.edit("config.yaml", "shards", "own_results: [results/old/*]\nshards")
    assert [each.path for each in strays(bench.project, bench.plan())] == ["results/notes.txt"]


def test_a_shipped_papers_dotted_setting_is_compared_by_value(tmp_path):
    project = project_with(tmp_path, "heip_smol_1976", "heip_1977")
    job = next(job for job in plan(Project(tmp_path)) if job.name == "estimate_heip_1977")
    ours = job.project.setting("heip_1977", "criteria.alike")
    for recorded, is_changed in ((ours, False), (ours + 1, True), (ours - 1, True)):
        steps = {"step": Trace(config={"criteria.alike": recorded})}
        record = Record(job.name, "heip_1977", {}, {}, {}, {}, steps)
        atomic.write(project / record.path, record.to_json())
        subjects = {reason.subject for reason in staleness([job])[job.name]}
        assert ("papers.heip_1977.criteria.alike" in subjects) == is_changed
