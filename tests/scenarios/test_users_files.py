"""A run loses nothing that a user wrote in results/."""

from littoral.pipeline import safeguards
from littoral.pipeline.jobs import plan
from littoral.project.folder import Project


def test_edited_results_are_saved_and_other_files_in_the_report_stay(checkout):
    (checkout / "results/report/CNAME").write_text("example.org")
    for path in ("results/alpha/README.md", "results/report/alpha.html"):
        (checkout / path).write_text("my notes")
    told = checkout.littoral("run").stderr
    (folder,) = (checkout / "build/replaced").iterdir()
    assert f"build/replaced/{folder.name}" in told
    saved = {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}
    assert saved == {"README.md": "my notes", "alpha.html": "my notes"}
    assert (checkout / "results/report/CNAME").read_text() == "example.org"


def test_a_failed_run_does_not_undo_notes_saved_meanwhile(checkout):
    notes = checkout / "results/notes.md"
    notes.write_text("first")
    safeguards.keep_results(checkout.root, [])
    notes.unlink()
    notes.write_text("second")
    safeguards.roll_back(checkout.root, plan(Project(checkout.root)))
    assert notes.read_text() == "second"


def test_an_edit_outlives_a_run_that_was_killed(checkout):
    table = checkout / "results/alpha/growth.csv"
    made = table.read_bytes()
    table.write_text("mine")
    safeguards.keep_results(checkout.root, [])
    table.unlink()
    table.write_bytes(made)
    safeguards.restore_missing(checkout.root)
    assert [path.read_text() for path in (checkout / "build/replaced").rglob("*.csv")] == ["mine"]
