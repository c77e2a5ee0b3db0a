"""Whatever a step touches is an input, unless it is a library's, the system's or its own."""

import sys
import tempfile

import pytest

from littoral.project.folder import Project
from littoral.provenance.records import file_hash
from littoral.provenance.watching import Watch, watching

PRELUDE = "import os, subprocess, sys, tempfile, pandas as pd\nfrom pathlib import Path\n"


@pytest.fixture
def watched(tmp_path, monkeypatch):
    root = tmp_path / "project"
    files = {
        "project/data/raw.csv": "a\n1\n",
        "project/fit.sh": 'echo new > "$1"',
        "project/fit.csv": "old",
        "lab/raw.csv": "a\n2\n",
        "lab/lab_tools.py": "def font(): return open(__file__ + '.ttf').read()",
        "lab/lab_tools.py.ttf": "",
    }
    for path, text in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    (tmp_path / "link").symlink_to(root)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.chdir(root)
    monkeypatch.syspath_prepend(tmp_path / "lab")

    def run(source):
        with watching(root) as watch:
            exec(compile(PRELUDE + source, root / "estimate.py", "exec"), {"__name__": "estimate"})
        assert watch.files == {name: file_hash(root / name) for name in watch.files}
        return set(watch.files)

    yield run
    sys.modules.pop("lab_tools", None)


@pytest.mark.parametrize(
    ("source", "inputs"),
    [
        ("Path('extra.csv').exists()", {"extra.csv"}),
        ("os.path.isfile('data/raw.csv')", {"data/raw.csv"}),
        ("list(Path('data/sites').glob('*.csv'))", {"data/sites", "data/sites/*.csv"}),
        ("list(Path('data').glob('*.csv'))", {"data/*.csv"}),
        ("list(Path('data').rglob('*.csv'))", {"data"}),
        ("import sqlite3; sqlite3.connect(':memory:')", set()),
        (
            "import sqlite3; sqlite3.connect('file:fit.csv?mode=ro', uri=True)",
            {"fit.csv", "fit.csv-wal"},
        ),
        (
            "from importlib.machinery import SourceFileLoader as L; import types\n"
            "L('m', '../lab/lab_tools.py').exec_module(types.ModuleType('m'))",
            {"../lab/lab_tools.py"},
        ),
        ("Path('data').is_dir()", {"data"}),
        ("Path('data/raw.csv').resolve().read_text()", {"data/raw.csv"}),
        ("os.makedirs('out/a', exist_ok=True); Path('out/a/x').touch(); os.listdir('out')", set()),
        ("import glob; glob.glob('x.csv')", {"x.csv"}),
        ("import glob; glob.glob('*.csv')", {"*.csv"}),
        ("import glob; glob.glob('*.csv'); os.listdir()", {"*.csv", "."}),
        ("os.close(os.open('fit.csv', os.O_RDWR))", {"fit.csv"}),
        ("os.close(os.open('fit.csv', os.O_WRONLY))", set()),
        ("try: open('x.csv')\nexcept OSError: pass", {"x.csv"}),
        ("os.access('x.csv', os.R_OK)", {"x.csv"}),
        ("Path('.env').exists(); Path('build/fit.csv').exists()", {".env", "build/fit.csv"}),
        ("Path('.cache/x').exists(); Path('/etc/passwd').read_text()", set()),
        ("import shutil; shutil.which('no-such-program')", set()),
        ("open('fit.csv', 'a').close(); Path('fit.csv').read_text()", {"fit.csv"}),
        ("Path('a').write_text('1'); os.rename('a', 'b'); Path('b').read_text()", set()),
        (
            "pd.concat(map(pd.read_csv, ['../lab/raw.csv', 'data/raw.csv']))",
            {"../lab/raw.csv", "data/raw.csv"},
        ),
        ("Path('fit.csv').exists(); Path('fit.csv').write_text('mine')", set()),
        ("pd.read_csv('../lab/raw.csv')", {"../lab/raw.csv"}),
        ("pd.read_csv(filepath_or_buffer=Path.cwd().parent / 'lab/raw.csv')", {"../lab/raw.csv"}),
        ("pd.read_csv(Path.cwd().parent / 'link/data/raw.csv')", {"data/raw.csv"}),
        ("import lab_tools; lab_tools.font()", {"../lab/lab_tools.py", "../lab/lab_tools.py.ttf"}),
        ("subprocess.run(['/bin/cat', '../lab/raw.csv'])", {"../lab/raw.csv"}),
        ("os.system('sh fit.sh fit.csv'); Path('fit.csv').read_text()", {"fit.sh", "fit.csv"}),
        (
            "p = tempfile.mkdtemp() + '/x'; os.system(f'sh fit.sh {p}'); Path(p).read_text()",
            {"fit.sh"},
        ),
    ],
)
def test_inputs(watched, source, inputs):
    assert watched(source) == inputs


def test_a_pattern_follows_its_matches_alone(tmp_path):
    before = file_hash(tmp_path / "*.csv")
    (tmp_path / "notes.md").touch()
    assert file_hash(tmp_path / "*.csv") == before
    (tmp_path / "a.csv").touch()
    assert file_hash(tmp_path / "*.csv") != before


def test_a_file_that_is_left_for_the_next_run_is_noticed(tmp_path):
    with watching(tmp_path) as watch:
        (tmp_path / "plain.txt").write_text("")
        if not (tmp_path / "cache.pkl").exists():
            (tmp_path / "cache.pkl").write_text("")
    assert watch.caches == {"cache.pkl"}


def test_a_file_that_was_read_stays_an_input_if_it_is_then_looked_for_and_rewritten(tmp_path):
    file = tmp_path / "counts.csv"
    file.write_text("old")
    before = file_hash(file)
    with watching(tmp_path) as watch:
        file.read_text()
        file.exists()
        file.write_text("new")
    assert watch.files == {"counts.csv": before}


def test_a_watch_goes_on_from_one_cell_of_a_notebook_to_the_next(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/read.csv").write_text("old")
    before = file_hash(tmp_path / "folder/read.csv")
    with watching(tmp_path) as watch:
        (tmp_path / "folder").exists()
        (tmp_path / "folder/read.csv").read_text()
        (tmp_path / "made.csv").exists()
    (tmp_path / "between.csv").exists()
    with watching(tmp_path, resumed=watch):
        (tmp_path / "folder/read.csv").write_text("new")
        (tmp_path / "made.csv").write_text("")
        list((tmp_path / "folder").iterdir())
    assert watch.files.keys() == {"folder/read.csv", "folder"}
    assert watch.files["folder/read.csv"] == before


def test_a_run_does_not_change_the_listing_of_a_project_but_would_of_another_folder(tmp_path):
    (tmp_path / "data").mkdir()
    for is_project in (False, True):
        if is_project:
            (tmp_path / "config.yaml").touch()
        before = file_hash(tmp_path)
        (tmp_path / "build").mkdir()
        assert (file_hash(tmp_path) == before) == is_project
        (tmp_path / "build").rmdir()


@pytest.mark.parametrize(
    ("event", "arguments"),
    [
        ("os.posix_spawn", ("/bin/tool", ["tool", "a.txt"], {})),
        ("os.exec", ("/bin/tool", ["tool", "a.txt"], {})),
        ("os.spawn", (0, "/bin/tool", ["tool", "a.txt"], {})),
        ("os.system", (b"tool a.txt",)),
    ],
)
def test_each_way_to_start_a_program_shows_it_and_its_files(
    tmp_path, monkeypatch, event, arguments
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").touch()
    watch = Watch(tmp_path)
    watch.notice(event, arguments)
    watch.notice("os.system", (b"uname -a",))
    assert (watch.programs, set(watch.files)) == ({"tool"}, {"a.txt"})


def test_a_job_sees_what_its_step_reads_and_neither_counts_what_the_job_made(tmp_path):
    for name in ("in_step", "after"):
        (tmp_path / name).touch()
    with watching(tmp_path) as job:
        (tmp_path / "made").write_text("")
        with watching(tmp_path) as step:
            (tmp_path / "made").read_text()
            (tmp_path / "in_step").read_text()
        (tmp_path / "after").read_text()
    assert (set(job.files), set(step.files)) == ({"in_step", "after"}, {"in_step"})


def test_the_config_is_no_input_where_littoral_reads_it(tmp_path):
    (tmp_path / "config.yaml").write_text("format: 1\nshards: 3\npapers: {}\n")
    with watching(tmp_path) as watch:
        assert Project(tmp_path).config["shards"] == 3
    assert "config.yaml" not in watch.files
