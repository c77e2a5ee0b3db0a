"""What a step's code touches is an input; what libraries open for themselves is not."""

import sys
import tempfile

import pytest

from littoral.provenance.records import file_hash
from littoral.provenance.watching import watching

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
        ("list(Path('data/sites').glob('*.csv'))", {"data/sites"}),
        ("Path('data').is_dir(); Path('data').mkdir(exist_ok=True)", set()),
        ("Path('fit.csv').exists(); Path('fit.csv').write_text('mine')", set()),
        ("pd.read_csv('../lab/raw.csv')", {"../lab/raw.csv"}),
        ("pd.read_csv(filepath_or_buffer=Path.cwd().parent / 'lab/raw.csv')", {"../lab/raw.csv"}),
        ("pd.read_csv(Path.cwd().parent / 'link/data/raw.csv')", {"data/raw.csv"}),
        ("import lab_tools; lab_tools.font()", {"../lab/lab_tools.py"}),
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
