"""One message with file, place, cause and remedy, and exit status 2."""

import pytest

from littoral.cli import main
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.stages.digitise import digitise
from projects import Folder, project_with


@pytest.fixture
def five_papers(tmp_path, monkeypatch):
    assert main(["init", str(tmp_path / "project")]) == 0
    monkeypatch.chdir(tmp_path / "project")
    return Folder(tmp_path / "project")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs: 10000", "rnus: 10000", "key papers.flynn_pereira.rnus: no such key. Write 'runs'"),
        (
            "  ursin_1974:",
            "  ursin_1947:",
            "key papers.ursin_1947: no such key. Write 'ursin_1974'",
        ),
        ("runs: 10000", "runs: -5", "key papers.flynn_pereira.runs: -5 is less than"),
        ("capacity: 3000", "capacity: .nan", "key papers.heip_smol_1976.capacity: nan is not"),
        (
            "shards: 2",
            "shards: 2\nshards: 3",
            "line 8: not valid YAML (the key 'shards' is repeated)",
        ),
        ("runs: 10000", "runs: 1e5", "runs: 100000.0 is not of type 'integer'"),
        ("format: 1", "format: 2", "key format: 1 was expected"),
        (
            "division_times:",
            "division_times: none.csv",
            "slots.division_times: there is no file none.csv",
        ),
        (
            "division_times:",
            "division_times: {file: a.csv, colum: T}",
            "division_times.colum: no such key",
        ),
        (
            "amplitude: [0, 0, 0]",
            "amplitude: [0, 1, 0]",
            "scenarios.0.amplitude.1: 1 is greater than or equal",
        ),
        (
            "warming: 2}",
            "parameters: {LR(5): 1}}",
            "scenarios.0.parameters: 'LR(5)' is not known",
        ),
        ("a tenth more macrobenthos", "2 °C warmer", "the name '2 °C warmer' is repeated"),
    ],
)
def test_a_bad_config_stops_the_run_before_any_job(five_papers, capsys, old, new, message):
    five_papers.edit("config.yaml", old, new)
    capsys.readouterr()
    assert main(["run"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "config.yaml" in line
    assert message in line
    assert not (five_papers / "results").exists()


def test_plain_snakemake_is_stopped_too(project):
    project.edit("config.yaml", "shards", "shard")
    done = project.command(project.python, "-m", "snakemake", "-c1", status=2)
    assert "key shard: no such key" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("path", "old", "new", "message"),
    [
        (
            "claims.csv",
            "ln_2,as-printed,independent,,reproduced,,,restatement,yes\n",
            "",
            "no row for 'ln_2'",
        ),
        (
            "claims.csv",
            "ln_2,as-printed,independent,,reproduced",
            "ln_2,as-printed,independent,,yes",
            "column expected: 'yes'",
        ),
        (
            "claims.csv",
            "table_2.1.t2,as-printed",
            "table_2.1.rm,rounded-rate",
            "has no as-printed row",
        ),
        (
            "prose.csv",
            "mean_temperature,",
            "mean_temp,",
            "needs the printed number 'mean_temperature'",
        ),
    ],
)
def test_claims_and_data_must_fit_together(tmp_path, path, old, new, message):
    project = project_with(tmp_path, "heip_1977", "heip_smol_1976")
    project.edit(f"data/heip_1977/{path}", old, new)
    done = project.littoral("run", "heip_1977", "--", "--until", "judge_heip_1977", status=2)
    assert message in done.stderr


def test_init_and_new_paper_never_overwrite(five_papers, capsys):
    (five_papers / "config.yaml").write_text("# mine\n")
    (five_papers / "data/heip_1977/prose.csv").unlink()
    (five_papers / "workflow/notebooks/mine.py").write_text("# mine\n")
    for words in (
        ["init", "."],
        ["new-paper", "mine"],
        ["new-paper", "li_1996"],
        ["new-paper", "../up"],
        ["run", "nobody"],
    ):
        assert main(words) == 2
    assert (
        (five_papers / "config.yaml").read_text()
        == (five_papers / "workflow/notebooks/mine.py").read_text()
        == "# mine\n"
    )
    assert not (five_papers / "data/heip_1977/prose.csv").exists()
    assert not (five_papers / "data/mine").exists()


def test_outside_a_project(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["audit"]) == 2
    assert "littoral init" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("path", "old", "new", "message"),
    [
        (
            "flynn_pereira/table_1.csv",
            "78% in",
            "178% in",
            "table_1.csv, row 2, column k: '178% in K_1' is impossible",
        ),
        (
            "ursin_1974/prose.csv",
            "8.5E-4",
            "-8.5E-4",
            "prose.csv, row 3, column printed: '-8.5E-4' is impossible",
        ),
        (
            "heip_1977/table_2.csv",
            "8.4 ±",
            "-8.4 ±",
            "table_2.csv, row 5, column observed: '-8.4' is impossible",
        ),
    ],
)
def test_an_impossible_printed_value_is_named(five_papers, path, old, new, message):
    five_papers.edit(f"data/{path}", old, new)
    with pytest.raises(InputError, match=message):
        digitise(Project(five_papers.root).paper(path.split("/")[0]))


def test_a_missing_data_file_is_named(five_papers, capsys):
    (five_papers / "data/heip_1977/claims.csv").unlink()
    assert main(["run"]) == 2
    assert "heip_1977/claims.csv: the file is missing" in capsys.readouterr().err


def test_a_series_that_gives_no_estimate_is_named_by_file_and_slot(tmp_path):
    project = project_with(tmp_path, "li_1996")
    (project / "summer.csv").write_text("date,temperature\n1991-06-15,17\n1991-08-15,21\n")
    project.configure("li_1996", slots={"temperature": "summer.csv"})
    assert "summer.csv, slot temperature: 304 days" in project.littoral("run", status=2).stderr
