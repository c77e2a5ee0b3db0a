"""Where a project keeps its files. Every path here is relative to the project's folder."""

CONFIG = "config.yaml"
OTHER_CONFIG = "littoral.yaml"
"""The name of the config in a folder whose config.yaml is the user's own."""
DATA = "data"
RESULTS = "results"
LEDGER = f"{RESULTS}/claims.csv"
CONCLUSIONS = f"{RESULTS}/conclusions.csv"
SUMMARY = f"{RESULTS}/README.md"
REPORT = f"{RESULTS}/report"
FRONT_PAGE = f"{REPORT}/index.html"
FIGURE_SUFFIXES = ("png", "svg", "pdf")

# Nothing below is committed, so a fresh clone regenerates its results.
BUILD = "build"
LOGS = "logs"
SHARDS = f"{BUILD}/shards"
PREVIEW = f"{BUILD}/report"
CAPTIONS = f"{BUILD}/captions"
STAMPS = f"{BUILD}/done"
"""For each job, a copy of the record that it last made in this folder."""
FAILURES = f"{BUILD}/failed"
"""A failed job leaves its message here, as <job>.<exit status>, for the workflow to show once."""
UNDO = f"{BUILD}/undo"
"""The results that the present run has replaced."""
SET_ASIDE = f"{BUILD}/set-aside"
"""The results that a failed run did finish, kept for the next run."""
REPLACED = f"{BUILD}/replaced"
"""Files that a run replaced or removed, and that littoral could not make again."""
UPGRADES = f"{BUILD}/upgrades"


def data(paper: str, file: str) -> str:
    return f"{DATA}/{paper}/{file}"


def notebook(paper: str) -> str:
    return f"workflow/notebooks/{paper}.py"


def results(paper: str | None) -> str:
    """Return the folder of a paper's results, or for None that of the files about all papers."""
    return f"{RESULTS}/{paper}" if paper else RESULTS


def result(paper: str | None, file: str) -> str:
    return f"{results(paper)}/{file}"


def printed(paper: str) -> str:
    return result(paper, "printed.csv")


def record(paper: str | None, job: str) -> str:
    return result(paper, f"provenance/{job}.json")


def caption(artefact: str) -> str:
    """Return where a job leaves an artefact's caption for `snakemake --report`."""
    return f"{CAPTIONS}/{artefact.rpartition('.')[0]}.rst"


def is_result(path: str) -> bool:
    return path.startswith(f"{RESULTS}/")


def is_scratch(path: str) -> bool:
    """Whether this is one of the files through which littoral's jobs talk to each other."""
    folders = (SHARDS, CAPTIONS, STAMPS, FAILURES, UNDO, SET_ASIDE)
    return any(f"{path}/".startswith(f"{folder}/") for folder in folders)


def is_in_report(path: str) -> bool:
    return path.startswith(f"{REPORT}/")


def within_results(path: str) -> str:
    """Return a path relative to results/, so `results/a/b.csv` gives `a/b.csv`."""
    return path.removeprefix(f"{RESULTS}/")


def is_committed(path: str) -> bool:
    """Whether a fresh clone has this file. It lacks the report, SVG, PDF and run notebooks."""
    is_built = is_in_report(path) or path.endswith((".svg", ".pdf", ".ipynb"))
    return not (is_result(path) and is_built)
