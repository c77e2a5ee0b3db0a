import ast
import sys

import yaml

from littoral import PACKAGE
from littoral.provenance.imports import Modules, imported, versions


def test_reading_only_the_import_lines_misses_no_import_of_ours():
    for path in PACKAGE.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        names = [
            a.name for n in nodes if isinstance(n, ast.Import | ast.ImportFrom) for a in n.names
        ]
        last_parts = (name.rpartition(".")[2] for name in imported(path))
        assert sorted(last_parts) == sorted(name.rpartition(".")[2] for name in names), path


def test_a_users_imports_are_found_wherever_they_stand(tmp_path):
    (tmp_path / "steps.py").write_text("x = 1; import a\nif x: from b import c\n")
    assert imported(tmp_path / "steps.py") == ("a", "b.c")


def test_a_relative_import_goes_up_one_package_for_each_further_dot(tmp_path):
    (tmp_path / "steps.py").write_text("from . import x\nfrom ..m import y\nfrom ... import z\n")
    assert imported(tmp_path / "steps.py", "a.b.c") == ("a.b.c.x", "a.b.m.y", "a.z")


def test_imports_are_followed_through_the_projects_modules_and_ours(tmp_path):
    files = {
        "lab/__init__.py": "from . import units",
        "lab/units.py": "import json, scipy.stats",
        "lab/steps.py": "from .model import Model\nimport littoral.vocabulary, lab.drawing",
        "lab/model.py": "import numpy, lab.steps",
        "lab/drawing.py": "import matplotlib",
        "lab/unused.py": "import pandas",
    }
    (tmp_path / "lab").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    reached = Modules(tmp_path).reached(["lab.steps"], skip=("lab.drawing",))
    assert reached.files == {
        "lab": tmp_path / "lab/__init__.py",
        "lab.model": tmp_path / "lab/model.py",
        "lab.steps": tmp_path / "lab/steps.py",
        "lab.units": tmp_path / "lab/units.py",
        "littoral": PACKAGE / "__init__.py",
        "littoral.vocabulary": PACKAGE / "vocabulary.py",
    }
    assert reached.libraries == {"numpy", "scipy"}


def test_a_library_is_recorded_under_the_name_that_installs_it():
    found = versions(["yaml", "dateutil", "no_such_module"])
    assert list(found) == ["python", "python-dateutil", "pyyaml"]
    assert found["pyyaml"] == yaml.__version__
    assert sys.version.startswith(f"{found['python']}.")
