import ast

from littoral import PACKAGE
from littoral.provenance.imports import imported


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
