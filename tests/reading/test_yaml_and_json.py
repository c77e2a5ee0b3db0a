import json
import subprocess
import sys

import pytest

from littoral.cli import main
from littoral.errors import InputError
from littoral.provenance.records import read_record
from littoral.reading.json_file import parse_json
from littoral.reading.yaml_file import parse_yaml, read_yaml


def aliases(line, count=13):
    lines = [f"a{n}: &a{n} " + line.replace("*", f"*a{n - 1}") for n in range(1, count)]
    return "\n".join(["a0: &a0 {x: 1}", *lines])


REFUSED = {
    "lists of aliases": (aliases("[*, *, *, *, *, *, *, *, *]"), "100,000 values"),
    "merged aliases": (aliases("{<<: [*, *, *, *, *, *, *, *, *]}"), "100,000 values"),
    "a chain of aliases": (aliases("[*]", 200), "50 levels"),
    "one long text, often": (f"a: &a {'x' * 100_000}\nb: [{'*a, ' * 100}]", "2,000,000 characters"),
    "brackets": ("[" * 200_000, "50 levels"),
    "dashes": ("- " * 200_000, "50 levels"),
    "a loop": ("a: &a [*a]", "inside its own anchor"),
    "base sixty": ("a: 1" + ":1" * 100_000, "1,000 digits"),
    "a wrong tag": ("a: !!bool maybe", "not valid YAML"),
    "a huge file": ("#" * 8_000_001, "8 MB"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_figure_spec_is_refused_by_a_stated_limit(case, tmp_path, capsys):
    text, limit = REFUSED[case]
    (tmp_path / "spec.yaml").write_text(text)
    assert main(["digitise", str(tmp_path / "spec.yaml")]) == 2
    assert limit in capsys.readouterr().err


def test_ordinary_aliases_and_nesting_are_read(tmp_path):
    text = "a: &a {x: 1e3}\nb: {<<: *a, y: [*a]}"
    assert parse_yaml(text, tmp_path) == {"a": {"x": 1000}, "b": {"x": 1000, "y": [{"x": 1000}]}}
    nested = "[" * 50 + "]" * 50
    assert parse_yaml(nested, tmp_path) == json.loads(nested)


def test_an_integer_beyond_any_float_is_no_number(tmp_path):
    (tmp_path / "a.yaml").write_text("9" * 400)
    with pytest.raises(InputError, match="not of type 'number'"):
        read_yaml(tmp_path / "a.yaml", {"type": "number"})


@pytest.mark.parametrize("depth", [101, 200_000])
def test_deep_json_is_refused_as_a_figure_and_as_a_record(depth, tmp_path, capsys):
    path = tmp_path / "deep.json"
    path.write_text("[" * depth + "]" * depth)
    assert main(["digitise", str(path)]) == 2
    assert "limit of 100 levels" in capsys.readouterr().err
    with pytest.raises(InputError, match="limit of 100 levels"):
        read_record(path)


def test_json_at_the_limit_is_read(tmp_path):
    text = "[" * 100 + '"[[["' + "]" * 100
    assert parse_json(text, tmp_path, "") == json.loads(text)


def test_reading_yaml_does_not_import_jsonschema():
    program = "import sys, littoral.reading.yaml_file; sys.exit('jsonschema' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_key_that_overrides_a_merged_one_is_not_repeated(tmp_path):
    path = tmp_path / "merged.yaml"
    path.write_text("x: {a: &a {k: 1}, b: &b {<<: *a, k: 2}}\nc: {<<: *b}\n")
    assert read_yaml(path)["c"] == {"k": 2}
    path.write_text("a: &a {k: 1}\nb: {<<: *a, k: 2, k: 3}\n")
    with pytest.raises(InputError, match="the key 'k' is repeated"):
        read_yaml(path)
