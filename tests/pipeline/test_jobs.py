"""What each job of a paper reads, makes and depends on."""

import pytest

from littoral.errors import InputError


def declare(bench, text):
    bench.edit("data/mine/paper.yaml", "question: q", f"question: q\n{text}")


def test_the_judge_is_shared_out_and_runs_the_model_only_if_it_has_choices_to_try(bench):
    judge = bench.job("judge_mine")
    assert (judge.shards, judge.own_shard.name, judge.own_code) == ([], "power_mine", [])
    declare(bench, "choices: {size: [2]}")
    judge = bench.job("judge_mine")
    assert [shard.name for shard in judge.shards] == ["power_0_mine", "power_1_mine"]
    assert judge.own_code == ["papers/mine/estimate.py"]
    assert set(judge.shards[0].excerpts) == {
        "config.yaml#shards",
        "data/mine/claims.csv#method",
        "data/mine/paper.yaml#method",
    }


def test_a_notebook_depends_on_the_modules_that_it_imports(bench):
    bench.write("workflow/notebooks/mine.py", "import lab, tools\n")
    for name in ("lab", "tools", "unused"):
        bench.write(f"{name}.py", "")
    assert bench.job("notebook_mine").own_code == ["lab.py", "tools.py"]


def test_steps_may_open_the_declared_files_and_the_judge_the_tables_outputs(bench):
    declare(bench, "files: {map.txt: A map.}\ntables: {table_1: {locator: T, output: fit.csv}}")
    for name in ("map.txt", "table_1.csv"):
        bench.write(f"data/mine/{name}", "")
    stages = ("digitise", "estimate", "judge")
    assert [bench.job(f"{stage}_mine").declared_files for stage in stages] == [
        [],
        ["data/mine/map.txt"],
        ["data/mine/map.txt", "fit.csv"],
    ]


def test_a_slot_whose_file_is_absent_is_planned_but_cannot_run(bench):
    axis = "{name: day, type: number}"
    declare(bench, f"slots: {{prey: {{description: Prey., x: {axis}, y: {axis}}}}}")
    bench.edit("config.yaml", "size: 1", "size: 1, slots: {prey: prey.csv}")
    assert "there is no file prey.csv" in str(bench.job("slot_prey_mine").fault)
    bench.write("prey.csv", "")
    slot = bench.job("slot_prey_mine")
    assert (slot.fault, slot.inputs) == (None, ["prey.csv"])
    assert slot.outputs == ["results/mine/slot_prey.csv"]


def test_a_step_keeps_a_name_that_the_judge_took_later_but_no_other(bench):
    declare(bench, "conclusions: {c: {text: So., rests_on: [x], expected: holds}}")
    assert "results/mine/choices_tried.csv" in bench.job("judge_mine").outputs
    bench.write("papers/mine/simulate.py", "def choices_tried(step): ...")
    assert "results/mine/choices_tried.csv" not in bench.job("judge_mine").outputs
    for name in ("claims", "rate"):
        bench.write("papers/mine/simulate.py", f"def {name}(step): ...")
        with pytest.raises(InputError, match=rf"mine/simulate.py: the name of the step '{name}'"):
            bench.plan()


def test_a_missing_claims_csv_is_named(bench):
    (bench / "data/mine/claims.csv").unlink()
    with pytest.raises(InputError, match=r"data/mine/claims\.csv: the file is missing"):
        bench.plan()
