"""The power and judge jobs, on a toy paper whose answers follow from arithmetic."""

import importlib
import math
import os
import sys

import pytest
import yaml

from littoral.debugging import step_for
from littoral.errors import InputError
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.stages.runner import run
from projects import Folder

PROSE = """id,locator,quantity,printed,unit,role
a,Text,a,1,,exact
idle,Text,a parameter that nothing uses,1,,exact
small,Text,a rounded input,0.1,,input
double,Text,twice a,2.00,,result
large,Text,twice a,is above 1.5,,statement
alike,Text,a,is like 1.3,,statement
windy,Text,a,wins,,statement
cube,Text,small cubed,0.003,,result
tiny,Text,small,is below 0.15,,statement
"""
CLAIMS = """id,reading,tolerance,expected,note,deciding
*,as-printed,,reproduced,,
double,as-printed,half,reproduced,A note.,
windy,mended,,corrected,,yes
"""
SIMULATE = """import pandas as pd
def twice(step):
    return pd.DataFrame({"y": [step.setting("times") * step.value("a")]})
"""
JUDGE = """from littoral.authoring import Alternative, Computed
def model(step):
    y = step.table("twice")["y"][0]
    windows = [1, Alternative("short", 0, refuted_by="Table 9")]
    return {"double": y, "alike": 2.6 / y <= step.setting("alike"),
            "windy": False, ("windy", "mended"): Computed(True, choices={"window": windows})}
def size(step):
    return {"large": step.table("twice")["y"][0] > 1.5}
def sums(step):
    return {"cube": step.value("small") ** 3, "tiny": step.value("small") < 0.15}
"""
BATCHED = """import pandas as pd
def twice(steps):
    return [pd.DataFrame({"y": [2 * step.value("a")]}) for step in steps]
"""
WORDS = {"format": 1, **dict.fromkeys(("name", "title", "authors", "question"), "toy")}
WRONG = {"reason": "A toy.", "parameters": {"a": {"factor": 4}, "idle": {"between": [0, 9]}}}
ABOUT = WORDS | {
    "corrections": {"mended": "A misprint."},
    "tolerances": {"half": {"relative": 0.5, "reason": "A toy."}},
    "widest_pass": 2,
    "choices": {"alike": [1.2, 1.5]},
    "wrong_models": WRONG,
    "conclusions": {
        name: {"text": f"It is {name}.", "rests_on": claims, "expected": "holds"}
        for name, claims in {
            "plain": ["double", "large"],
            "mended": ["double", "windy"],
            "fragile": ["double", "alike"],
            "vague": ["cube"],
            "direct": ["tiny"],
        }.items()
    },
}


def write(root, files):
    name = f"toy_{root.name}".lower()
    for pattern, content in files.items():
        path = root / pattern.format(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content if isinstance(content, str) else yaml.safe_dump(content))
    return name


def run_jobs(root):
    """The stages of the paper's jobs that had work to do."""
    sys.modules.pop("papers", None)
    importlib.invalidate_caches()
    return [job.stage for job in plan(Project(root)) if job.paper and run(job)]


def judged(root, keys=(), *, models=4, shards=1, more=(), config=()):
    about = {key: value for key, value in (ABOUT | dict(keys)).items() if value is not None}
    files = {
        "data/{}/paper.yaml": about,
        "data/{}/prose.csv": PROSE,
        "data/{}/claims.csv": CLAIMS,
        "papers/{}/simulate.py": SIMULATE,
        "papers/{}/judge.py": JUDGE,
    }
    name = write(root, files | dict(more))
    settings = {"alike": 1.4, "times": 2, "wrong_models": models} | dict(config)
    write(root, {"config.yaml": {"format": 1, "shards": shards, "papers": {name: settings}}})
    run_jobs(root)
    return Folder(root / "results" / name)


def judge_with(old, new):
    assert old in JUDGE
    return {"papers/{}/judge.py": JUDGE.replace(old, new)}


def by(rows, key="id"):
    return {row[key]: row for row in rows if row.get("deciding") != "no"}


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    batched = {"papers/{}/wrong_models.py": BATCHED}
    return judged(tmp_path_factory.mktemp("toy"), models=400, more=batched)


def test_false_pass_is_the_share_of_the_range_that_the_tolerance_admits(toy):
    rows = by(toy.rows("claims.csv"))
    # a is log-uniform on [1/4, 4], and passes on [1/2, 3/2]. The standard error is 0.024.
    share = math.log(3) / math.log(16)
    assert float(rows["double"]["false_pass"]) == pytest.approx(share, abs=0.07)
    assert rows["alike"]["false_pass"] == rows["cube"]["false_pass"] == ""


def test_a_parameter_that_nothing_uses_is_untested(toy):
    tested = {row["id"]: row["tested"] for row in toy.rows("tested_parameters.csv")}
    assert tested == {"a": "yes", "idle": "no"}


def test_statuses(toy):
    assert {row["id"]: (row["status"], row["obstacle"]) for row in toy.rows("conclusions.csv")} == {
        "plain": ("holds", ""),
        "mended": ("holds-corrected", ""),
        "fragile": ("cannot-tell", "choice"),
        "vague": ("cannot-tell", "data"),
        "direct": ("holds", ""),
    }
    tried = [(r["id"], r["alternative"], r["set_aside"]) for r in toy.rows("choices_tried.csv")]
    assert tried == [
        ("alike", "1.2", ""),
        ("alike", "1.5", ""),
        ("windy", "1", ""),
        ("windy", "short", "Table 9"),
    ]


@pytest.mark.parametrize(
    ("conclusion", "parameter", "turn"),
    [("plain", "a", 0.75), ("mended", "a", 1.5), ("direct", "small", 0.15)],
)
def test_breaking_points(toy, conclusion, parameter, turn):
    row = by(toy.rows("breaking_points.csv"), "conclusion")[conclusion]
    assert row["parameter"] == row["searched"] == parameter
    assert float(row["breaks_at"]) == pytest.approx(turn, rel=0.015)


def breaks_at(results, conclusion):
    return by(results.rows("conclusions.csv"))[conclusion]["breaks_at"]


def test_a_search_stays_within_limits_and_leaves_skipped_steps(tmp_path):
    plan = {"parameters": ["a"], "skip": {"size": "Slow."}}
    results = judged(tmp_path, {"breaking_points": plan, "limits": {"a": {"to": 1.4}}})
    assert breaks_at(results, "plain") == (
        "We tried changing “a” (Text) by up to a factor of 2, and the answer stayed. "
        "The search did not compute large again."
    )


def test_a_search_whose_quicker_runs_miss_our_answer_reports_nothing(tmp_path):
    results = judged(tmp_path, {"breaking_points": {"settings": {"times": 1.2}}})
    assert breaks_at(results, "plain").startswith("No change was searched for")


@pytest.mark.parametrize(("plan", "found"), [(None, "have not searched"), ({}, "if “a” (Text) is")])
def test_a_search_makes_tables_again_only_when_asked(tmp_path, plan, found):
    rounded = {"data/{}/prose.csv": PROSE.replace("a,1,,exact", "a,1.0,,input")}
    results = judged(tmp_path, {"wrong_models": None, "breaking_points": plan}, more=rounded)
    assert found in breaks_at(results, "plain")


def test_an_error_in_a_search_turns_nothing_and_is_shown(tmp_path, caplog):
    results = judged(
        tmp_path, more=judge_with("< 0.15}", '< [1][int(step.value("small") > 0.18)]}')
    )
    assert breaks_at(results, "direct").endswith("answer stayed. Of 6 runs, 1 gave no answer.")
    assert "IndexError in step sums" in caplog.text


def test_only_rivals_that_match_what_was_fitted_count(tmp_path):
    shapes = {f"times {n}": {"description": "", "settings": {"times": n}} for n in (1, 1.45)}
    fair = WRONG | {"must_match": {"double": 0.2}, "shapes": shapes}
    results = judged(tmp_path, {"wrong_models": fair}, models=40)
    # Within 20% of 2, all are above 1.5. Of all models, only three in five are.
    assert by(results.rows("claims.csv"))["large"]["false_pass"] == "1"
    row = by(results.rows("power.csv"), "group")["conclusion plain"]
    assert int(row["wrong_models"]) + int(row["unfair"]) == 40
    assert 0 < int(row["wrong_models"]) < 15
    assert {row["fair"] for row in results.rows("rival_shapes.csv")} == {"no"}
    assert by(results.rows("tested_parameters.csv"))["a"]["failing_claims"] == "2"


def test_rivals_of_other_shapes_need_no_parameters(tmp_path):
    shapes = {f"times {n}": {"description": "", "settings": {"times": n}} for n in (1.2, 2.5, 9)}
    rows = by(
        judged(tmp_path, {"wrong_models": {"reason": "", "shapes": shapes}}).rows("claims.csv")
    )
    assert rows["double"]["false_pass"] == rows["large"]["false_pass"] == "0.6667"


def test_an_error_under_a_choice_is_no_verdict(tmp_path):
    bug = judge_with('step.setting("alike")', 'max([1.4] if step.setting("alike") > 1.3 else [])')
    with pytest.raises(ValueError, match=r"It failed under alike = 1\.2"):
        judged(tmp_path, more=bug)


def test_wrong_models_that_break_down_are_counted_and_are_no_passes(tmp_path, caplog):
    # Those that are left have y of at most 1.5, apart from our own.
    bug = '{"large": (y := step.table("twice")["y"][0]) == 2 or (y > 3 and int("x"))}'
    more = judge_with('{"large": step.table("twice")["y"][0] > 1.5}', bug)
    row = by(judged(tmp_path, models=40, more=more).rows("power.csv"), "group")["conclusion plain"]
    assert (row["passed"], int(row["wrong_models"]) + int(row["broke_down"])) == ("0", 40)
    assert row["first_breakdown"].startswith("ValueError in step size: invalid literal")
    assert "wrong models broke down" in caplog.text


def test_a_bug_in_a_batch_stops_the_job(tmp_path):
    bug = {"papers/{}/wrong_models.py": BATCHED.replace("in steps", "in steps[1:]")}
    with pytest.raises(InputError, match=r"6 of 6 wrong models break down .* ValueError"):
        judged(tmp_path, more=bug)


def test_shards_and_batches_change_no_result(tmp_path):
    def tables(name, **how):
        results = judged(tmp_path / name, **how)
        files = results.root.glob("*.csv")
        return {path.name: path.read_text().replace(f"toy_{name}", "") for path in files}

    plain = tables("one")
    assert plain == tables("three", shards=3)
    assert plain == tables("batched", more={"papers/{}/wrong_models.py": BATCHED})


def test_a_data_file_may_have_the_name_of_the_step_that_reads_it(tmp_path):
    reading = SIMULATE.replace('step.setting("times")', 'int(step.file("twice.csv").read_text())')
    results = judged(tmp_path, more={"data/{}/twice.csv": "2", "papers/{}/simulate.py": reading})
    assert by(results.rows("tested_parameters.csv"))["a"]["tested"] == "yes"


def test_a_step_keeps_a_name_that_a_later_release_gave_to_a_table(tmp_path, caplog):
    def with_step(name):
        step = f"def {name}(step):\n    return pd.DataFrame({{'mine': [1]}})\n"
        return judged(tmp_path, more={"papers/{}/estimate.py": f"import pandas as pd\n{step}"})

    results = with_step("left_out")
    assert results.rows("left_out.csv") == [{"mine": "1"}]
    assert "the table left_out is left out" in caplog.text
    assert by(results.rows("conclusions.csv"))["plain"]["status"] == "holds"
    with pytest.raises(InputError, match="the name of the step 'claims' is taken"):
        with_step("claims")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"double": y', '"double": None', "function model: it returns NoneType for 'double'"),
        ('"double": y', '"duble": y', "no printed number or statement. Write 'double'"),
        ('"double": y', '"double": y, "a": 1', r"no row for 'a' \(as-printed\)"),
        ('"mended")', '"mend")', "function model: .* no correction. Write 'mended'"),
        ('"short"', '"1"', "two choices of window are named '1'"),
    ],
)
def test_a_judge_step_that_returns_the_wrong_thing_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        judged(tmp_path, more=judge_with(old, new))


def test_a_number_for_a_statement_gets_a_warning(tmp_path, caplog):
    judged(tmp_path, more=judge_with(" > 1.5", ""))
    assert "returns 2 for the statement 'large'" in caplog.text


@pytest.mark.parametrize(
    ("keys", "meant"),
    [
        ({"choices": {"alik": [1]}}, "alike"),
        ({"wrong_models": WRONG | {"settings": {"alik": 1}}}, "alike"),
        ({"wrong_models": WRONG | {"skip": {"modell": "Slow."}}}, "model"),
        ({"breaking_points": {"parameters": ["smal"]}}, "small"),
    ],
)
def test_a_misspelt_name_gets_the_nearest(tmp_path, keys, meant):
    with pytest.raises(InputError, match=f"Write '{meant}'"):
        judged(tmp_path, keys)


def test_a_step_for_a_debugger_makes_its_tables_from_the_files_as_they_are(tmp_path):
    name = judged(tmp_path).root.name
    write(tmp_path, {"data/{}/prose.csv": PROSE.replace("a,1,,exact", "a,4,,exact")})
    assert step_for(name, tmp_path).table("twice")["y"][0] == 8


COUNTED = """import os
def noted(step):
    os.environ["TOY_RUNS"] += f" {step.setting('alike')}"
    return {}
"""


@pytest.mark.parametrize("quick", [False, True])
def test_only_an_edit_to_the_method_runs_a_step_again(tmp_path, monkeypatch, quick):
    monkeypatch.setenv("TOY_RUNS", "")
    more = {"papers/{}/judge.py": JUDGE + COUNTED}
    results = judged(tmp_path, {"quick": quick}, shards=2, more=more)
    data = Folder(tmp_path / "data" / results.root.name)

    def runs_a_step(file, old, new):
        os.environ["TOY_RUNS"] = ""
        data.edit(file, old, new)
        assert set(run_jobs(tmp_path)) - {"power"} == {"judge"}
        return bool(os.environ["TOY_RUNS"])

    assert not runs_a_step("claims.csv", "reproduced,A note.", "differs,Other words.")
    assert not runs_a_step("paper.yaml", "A toy.", "A new reason.")
    assert not runs_a_step("paper.yaml", "It is plain.", "It is clear.")
    assert not runs_a_step("paper.yaml", "expected: holds", "expected: cannot-tell")
    note = by(results.rows("claims.csv"))["double"]["note"]
    assert note == "Other words. Tolerance 50%: A new reason."
    assert runs_a_step("paper.yaml", "relative: 0.5", "relative: 0.4")
    assert runs_a_step("claims.csv", "half", "")


def test_ten_choices_are_shared_evenly(tmp_path, monkeypatch):
    monkeypatch.setenv("TOY_RUNS", "")
    keys = {"choices": {"alike": list(range(10))}, "wrong_models": None}
    judged(tmp_path, keys, shards=2, more={"papers/{}/judge.py": JUDGE + COUNTED})
    assert os.environ["TOY_RUNS"] == " 1.4 0 2 4 6 8 1.4 1 3 5 7 9"


def test_a_table_is_judged_against_an_output_with_no_code(tmp_path):
    table = {"locator": "Table 1", "output": "fit.csv", "pairs": {"Constant": "(Intercept)"}}
    name = write(
        tmp_path,
        {
            "config.yaml": {"format": 1, "shards": 2, "papers": {}},
            "data/{}/paper.yaml": WORDS | {"tables": {"table_1": table}},
            "data/{}/table_1.csv": "term,estimate,p\nConstant,1.20,<0.001\nDose,0.52,0.03\n",
            "data/{}/claims.csv": "id,expected\ntable_1.*,reproduced\n",
        },
    )
    with pytest.raises(InputError, match=r"key tables.table_1.output: there is no file fit\.csv"):
        run_jobs(tmp_path)

    def verdicts(dose):
        write(
            tmp_path, {"fit.csv": f'"","Estimate","p"\ndose,{dose},0.031\n(Intercept),1.2,1e-5\n'}
        )
        run_jobs(tmp_path)
        return [row["verdict"] for row in Folder(tmp_path).rows(f"results/{name}/claims.csv")]

    assert verdicts(0.5177) == ["reproduced"] * 4
    assert verdicts(0.49) == ["reproduced", "reproduced", "differs", "reproduced"]


def test_a_parameter_is_also_tested_by_a_miss_that_it_turns(tmp_path):
    more = judge_with("> 1.5", '< step.value("idle")')
    row = by(judged(tmp_path, more=more).rows("tested_parameters.csv"))["idle"]
    assert (row["tested"], row["failing_claims"]) == ("yes", "1")


def test_a_choice_of_a_whole_mapping_reaches_a_step_that_reads_one_key(tmp_path):
    # 2.6 / 2 is within a factor of 1.4, but not of 1.2.
    results = judged(
        tmp_path,
        {"choices": {"criteria": [{"alike": 1.2}]}},
        more=judge_with('"alike")', '"criteria.alike")'),
        config={"criteria": {"alike": 1.4}},
    )
    assert by(results.rows("conclusions.csv"))["fragile"]["status"] == "cannot-tell"


def test_a_step_that_alters_a_setting_alters_only_its_own_copy(tmp_path):
    popping = SIMULATE.replace('"times")', '"factors").pop()')
    more = {"papers/{}/simulate.py": popping + popping.replace("twice", "again")}
    results = judged(tmp_path, more=more, config={"factors": [3, 2]})
    assert results.rows("again.csv") == results.rows("twice.csv") == [{"y": "2"}]
    assert run_jobs(tmp_path) == []


def test_a_step_may_have_a_decorator_that_hides_its_name(tmp_path):
    decorated = "def _wrap(f):\n    return lambda step: f(step)\n@_wrap\ndef twice"
    more = {"papers/{}/simulate.py": SIMULATE.replace("def twice", decorated)}
    assert judged(tmp_path, more=more).rows("twice.csv") == [{"y": "2"}]


def test_a_table_without_columns_is_refused(tmp_path):
    more = {"papers/{}/simulate.py": SIMULATE + "def found(step):\n    return pd.DataFrame([])\n"}
    with pytest.raises(InputError, match=r"function found.*no columns"):
        judged(tmp_path, more=more)


@pytest.mark.parametrize("columns", ['{"y": [1, 2]}', '{"y": [1, 2], "block": [0, 1]}'])
def test_an_ensemble_that_each_shard_would_repeat_is_refused(tmp_path, columns):
    runs = f"import pandas as pd\ndef runs(step):\n    return pd.DataFrame({columns})\n"
    with pytest.raises(InputError, match=r"function runs.*step\.blocks"):
        judged(tmp_path, shards=2, more={"papers/{}/ensembles.py": runs})
