"""What `diff` and `check` say of their arguments and of a project's own rules."""

from contextlib import chdir

from littoral.cli import main


def test_diff_refuses_an_empty_name_such_as_an_unset_variable_gives(capsys):
    assert main(["diff", ""]) == 2
    assert "OLD is empty" in capsys.readouterr().err


def test_check_shows_snakemakes_lines_only_if_a_rule_fails(tmp_path, capsys):
    assert main(["init", "--empty", str(tmp_path)]) == 0
    snakefile = tmp_path / "Snakefile"
    given = snakefile.read_text().replace("rules.all.input,", 'rules.all.input, "raw.txt",')
    rule = '\nrule raw:\n    output: "raw.txt"\n    shell: "COMMAND > {output}"\n'
    with chdir(tmp_path):
        snakefile.write_text(given + rule.replace("COMMAND", "echo 1"))
        assert main(["check", "--verdicts-only"]) == 0
        said = capsys.readouterr().err
        assert "report: done" in said and "Building DAG" not in said
        snakefile.write_text(given + rule.replace("COMMAND", "no_such_program"))
        assert main(["check", "--verdicts-only"]) == 1
        assert "CalledProcessError" in capsys.readouterr().err
