"""A project that an earlier release made, edited by its user, and opened with today's code."""

import logging
import re
import shutil
import zipfile
from pathlib import Path

import pytest

from littoral.cli import main
from littoral.errors import InputError
from littoral.project import origin
from littoral.project import shipped as shipping
from littoral.project import upgrade as upgrading
from littoral.project.folder import Project
from littoral.project.release import VERSION
from littoral.project.shipped import BASE, COMMON, base_of, ordinal, read_base, released, shipped
from littoral.project.starting import new_project
from littoral.project.upgrade import needs_upgrade, upgrade
from littoral.reading.cells import read_cells
from littoral.reading.yaml_file import read_yaml
from littoral.writing import atomic
from projects import CHECKOUT, PAPERS, Folder, project_with

RELEASES = sorted(path.parent.name for path in Path(__file__).parent.glob("*/project.zip"))


def released_project(root, version="0.1.0"):
    with zipfile.ZipFile(Path(__file__).parent / version / "project.zip") as archive:
        archive.extractall(root)
    return Folder(root)


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def old(tmp_path, release):
    return released_project(tmp_path / "old project", release)


def upgraded_by_a_later_release(monkeypatch, root, files):
    for module in (upgrading, origin, shipping):
        monkeypatch.setattr(module, "VERSION", "0.10.0")
    monkeypatch.setattr(upgrading, "shipped", lambda: files)
    upgrade(Project(root))


def files(folder):
    paths = (path for path in folder.root.rglob("*") if path.is_file())
    found = {path.relative_to(folder.root).as_posix(): path.read_bytes() for path in paths}
    return {name: content for name, content in found.items() if not name.startswith("build/")}


def save_as_excel_does(path):
    cells = read_cells(path)
    lines = (
        ";".join('"' + c.replace('"', '""') + '"' for c in r) for r in (cells.header, *cells.rows)
    )
    path.write_bytes("\r\n".join(lines).encode("utf-8-sig"))


def edit_everything(project):
    for paper in PAPERS:
        project.edit(f"data/{paper}/paper.yaml", "\nname: ", "\n# my note\nname: My ")
        for table in (project / "data" / paper).glob("*.csv"):
            save_as_excel_does(table)
    project.edit("config.yaml", "capacity: 3000", "capacity: 3100")


def test_an_untouched_project_becomes_what_init_makes_today(old, tmp_path):
    assert needs_upgrade(Project(old.root))
    upgrade(Project(old.root))
    new_project(tmp_path / "new")
    upgraded = {name: text for name, text in files(old).items() if not name.startswith("results/")}
    new = files(Folder(tmp_path / "new"))
    del new["envs/runtime.lock"]  # The fixture has none, and what a user removed stays removed.
    # That file is the user's from the start.
    del upgraded["envs/littoral.txt"], new["envs/littoral.txt"]
    assert upgraded == new


def test_it_can_be_audited_before_its_upgrade(old, monkeypatch, capsys):
    before = files(old)
    monkeypatch.chdir(old.root)
    assert main(["audit"]) == 1
    assert "`littoral run` upgrades it" in capsys.readouterr().err
    assert files(old) == before


def test_all_five_papers_get_our_changes_around_edits(old):
    edit_everything(old)
    upgrade(Project(old.root))
    for paper in PAPERS:
        for ours in (CHECKOUT / "data" / paper).glob("*.csv"):
            merged = read_cells(old / "data" / paper / ours.name)
            today = read_cells(ours)
            assert (merged.header, merged.rows) == (today.header, today.rows)
        about, today = (read_yaml(root / f"data/{paper}/paper.yaml") for root in (old, CHECKOUT))
        assert about == {**today, "name": f"My {today['name']}"}
        assert "# my note" in (old / f"data/{paper}/paper.yaml").read_text()
    today = (CHECKOUT / "config.yaml").read_text()
    assert (old / "config.yaml").read_text() == today.replace("capacity: 3000", "capacity: 3100")


def test_run_works_at_once_keeps_each_edit_and_says_so_once(old, release, monkeypatch, capsys):
    for paper in PAPERS[2:]:
        shutil.rmtree(old / "data" / paper)
    (old / "workflow/notebooks/heip_smol_1976.py").unlink()
    old.edit("data/heip_1977/table_2.csv", "8.4 ± 2.3", "8.6 ± 2.3")
    old.edit(
        "data/heip_1977/claims.csv",
        "ln_2,as-printed,independent,,reproduced",
        "ln_2,as-printed,independent,,close",
    )
    save_as_excel_does(old / "data/heip_1977/claims.csv")
    old.edit("config.yaml", "linear: 0.95", "linear: 0.9")
    old.edit("config.yaml", "division_times:", "division_times: mine.csv")
    (old / "mine.csv").write_text("temperature,days\n10,20\n15,12\n20,9\n25,7\n")
    with (old / "workflow/notebooks/heip_1977.py").open("a") as notebook:
        notebook.write('\n# %%\nprint("my own", "cell")\n')
    before = released_project(old.root.with_name("before"), release)

    said = old.littoral("run").stderr
    assert said.count(f"Upgraded the project from littoral {release}") == 1
    assert "8.6" in {row["printed"] for row in old.rows("results/heip_1977/printed.csv")}
    assert Project(old.root).setting("heip_1977", "criteria.linear") == 0.9
    assert len(old.rows("results/heip_1977/slot_division_times.csv")) == 4
    assert "my own cell" in (old / "results/heip_1977/notebook.ipynb").read_text()
    claims = read_cells(old / "data/heip_1977/claims.csv").rows
    assert [row[4] for row in claims if row[0] == "ln_2"] == ["close"]
    assert old.claims("heip_1977").keys() == Folder(CHECKOUT).claims("heip_1977").keys()
    assert {row["paper"] for row in old.rows("results/conclusions.csv")} == set(PAPERS[:2])
    assert not needs_upgrade(Project(old.root))
    monkeypatch.chdir(old.root)
    assert main(["audit"]) == 0
    assert main(["diff", str(before.root)]) == 0
    assert "table_2.4.observed: 8.4 → 8.6" in capsys.readouterr().out


def test_a_collision_keeps_theirs_and_is_named(old, monkeypatch, caplog):
    ours = shipped()
    for part in ours.values():
        part["config.yaml"] = part["config.yaml"].replace("capacity: 3000", "capacity: 2900")
    monkeypatch.setattr(upgrading, "shipped", lambda: ours)
    old.edit("config.yaml", "capacity: 3000", "capacity: 3100")
    (old / "Snakefile").write_text("# mine\n")
    with caplog.at_level(logging.INFO, "littoral"):
        upgrade(Project(old.root))
    assert "papers.heip_smol_1976.capacity: your 3100 stays; ours is now 2900" in caplog.text
    assert "Upgraded the project" in caplog.text
    assert "capacity: 3100" in (old / "config.yaml").read_text()
    assert (old / "Snakefile").read_text() == "# mine\n"


@pytest.mark.parametrize("writes", [3, 30])
def test_an_upgrade_that_is_cut_short_is_finished_by_the_next(writes, old, tmp_path, monkeypatch):
    edit_everything(old)
    whole = old.copy(tmp_path / "whole")
    before = files(old)
    upgrade(Project(whole.root))
    write = atomic.write
    left = iter(range(writes))

    def interrupted(path, content):
        if next(left, None) is None or (
            path.name == "base.zip" and VERSION.encode() == content[-len(VERSION) :]
        ):
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(atomic, "write", interrupted)
        upgrade(Project(old.root))
    upgrade(Project(old.root))
    assert files(old) == files(whole)
    (kept,) = old.root.glob("build/upgrades/*/yours/data/heip_1977/claims.csv")
    assert kept.read_bytes() == before["data/heip_1977/claims.csv"]


def test_a_broken_file_stops_it_before_anything_is_written(old):
    old.edit("data/ursin_1974/paper.yaml", "\nname: ", "\nname: [")
    old.edit("data/heip_1977/paper.yaml", "\nname: ", "\nname: [")
    before = files(old)
    with pytest.raises(InputError, match=r"paper.yaml, line \d+: not valid YAML"):
        upgrade(Project(old.root))
    assert files(old) == before


def test_a_paper_with_own_code_is_left_until_that_code_goes(old):
    (old / "papers/heip_1977").mkdir(parents=True)
    (old / "papers/heip_1977/judge.py").write_text("")
    before = files(old)
    settings = read_yaml(old / "config.yaml")["papers"]["heip_1977"]
    upgrade(Project(old.root))
    assert all(files(old)[name] == before[name] for name in before if "heip_1977" in name)
    assert Project(old.root).config["papers"]["heip_1977"] == {**settings, "notebook": {}}
    assert not needs_upgrade(Project(old.root))
    shutil.rmtree(old / "papers")
    upgrade(Project(old.root))
    for name in ("config.yaml", "data/heip_1977/claims.csv"):
        assert (old / name).read_bytes() == (CHECKOUT / name).read_bytes()


def test_a_later_release_merges_from_the_projects_own_base(tmp_path, monkeypatch):
    full = Folder(tmp_path / "full")
    empty = Folder(tmp_path / "empty")
    new_project(full.root)
    new_project(empty.root, empty=True)
    assert not needs_upgrade(Project(full.root))
    shutil.rmtree(full / "data/li_1996")
    full.edit("data/heip_1977/table_1.csv", "0.049", "0.050")
    later = shipped()
    later["later_2030"] = {"config.yaml": later[COMMON]["config.yaml"], "data/later_2030/a": "1"}
    later["li_1996"]["data/li_1996/new.csv"] = "a\n"
    later["heip_1977"]["data/heip_1977/table_1.csv"] += "New species,0.1,6.9\n"
    upgraded_by_a_later_release(monkeypatch, full.root, later)
    upgraded_by_a_later_release(monkeypatch, empty.root, later)
    rows = full.rows("data/heip_1977/table_1.csv")
    assert (rows[0]["r"], rows[-1]["Species"]) == ("0.050", "New species")
    assert (full / "data/later_2030/a").exists()
    assert not (full / "data/li_1996").exists()
    assert [path.name for path in (empty / "data").iterdir()] == [".gitkeep"]


def test_an_older_littoral_does_not_downgrade(tmp_path):
    new_project(tmp_path)
    base = read_base(tmp_path / BASE)
    base.version = "0.10.0"
    base.save(tmp_path)
    with pytest.raises(InputError, match=r"belongs to littoral 0\.10"):
        upgrade(Project(tmp_path))


def test_a_copy_of_todays_files_is_not_taken_for_an_old_project(tmp_path):
    project_with(tmp_path, *PAPERS)
    upgrade(Project(tmp_path))
    assert not (tmp_path / BASE).exists()


@pytest.mark.parametrize("words", [["audit"], ["check"], ["export", "crate"]])
def test_other_commands_ask_for_a_run_and_write_nothing(words, old, monkeypatch, capsys):
    before = files(old)
    monkeypatch.chdir(old.root)
    assert main(words) in (1, 2)
    assert re.search("`littoral run`.* upgrades it", capsys.readouterr().err)
    assert files(old) == before


@pytest.mark.parametrize(("undo", "base_is_committed"), [("stash", False), ("checkout data", True)])
def test_an_upgrade_that_git_has_undone_is_repeated(old, undo, base_is_committed):
    if not base_is_committed:
        shutil.rmtree(old / ".littoral", ignore_errors=True)
    edit_everything(old)
    old.commit()
    upgrade(Project(old.root))
    upgraded = files(old)
    old.command("git", "-c", "user.name=t", "-c", "user.email=t@example.org", *undo.split())
    assert needs_upgrade(Project(old.root))
    upgrade(Project(old.root))
    again = files(old)
    assert [
        name for name in upgraded if upgraded[name] != again[name] and ".git/" not in name
    ] == []
    assert not needs_upgrade(Project(old.root))


def test_without_its_base_a_project_is_known_by_its_files(old, release, tmp_path):
    edit_everything(old)
    shutil.rmtree(old / ".littoral", ignore_errors=True)
    assert origin.origin(old.root, base_of(shipped())).version == release
    for empty in (False, True):
        new_project(tmp_path / str(empty), empty=empty)
        shutil.rmtree(tmp_path / str(empty) / ".littoral")
        assert not needs_upgrade(Project(tmp_path / str(empty)))


def test_another_build_of_this_version_changes_nothing(tmp_path, monkeypatch):
    new_project(tmp_path)
    other = shipped()
    other["heip_1977"]["data/heip_1977/table_1.csv"] += "Other species,0.1,6.9\n"
    monkeypatch.setattr(upgrading, "shipped", lambda: other)
    assert not needs_upgrade(Project(tmp_path))


def test_every_earlier_release_has_its_base_and_a_lower_number():
    assert [base.version for base in released()] == sorted(RELEASES, key=ordinal)
    assert ordinal(released()[-1].version) < ordinal(VERSION)


def test_a_comment_with_an_apostrophe_outlives_a_change_of_its_value(old, monkeypatch):
    ours = shipped()
    for part in ours.values():
        part["config.yaml"] = part["config.yaml"].replace("capacity: 3000", "capacity: 2900")
    monkeypatch.setattr(upgrading, "shipped", lambda: ours)
    text = re.sub(
        r"capacity: 3000.*", "capacity: 3000  # the pond's", (old / "config.yaml").read_text()
    )
    (old / "config.yaml").write_text(text)
    upgrade(Project(old.root))
    assert "capacity: 2900  # the pond's\n" in (old / "config.yaml").read_text()


def test_each_paper_is_known_by_its_own_files(old, release):
    before = files(old)
    upgrade(Project(old.root))
    for name in (name for name in before if name.startswith("data/heip_1977/")):
        (old / name).write_bytes(before[name])
    today = base_of(shipped())
    found = origin.origin(old.root, today)
    assert found.version == release
    assert [part for part in today.parts if found.parts[part] != today.parts[part]] == ["heip_1977"]


def test_a_file_that_we_drop_goes_and_a_lock_that_the_user_changed_stays(tmp_path, monkeypatch):
    new_project(tmp_path, empty=True)
    (tmp_path / "envs/runtime.lock").write_text("mine==1\n")
    later = shipped()
    later[COMMON]["envs/runtime.lock"] += "new==1\n"
    del later[COMMON]["profiles/slurm/config.yaml"]
    upgraded_by_a_later_release(monkeypatch, tmp_path, later)
    assert (tmp_path / "envs/runtime.lock").read_text() == "mine==1\n"
    assert not (tmp_path / "profiles/slurm/config.yaml").exists()
