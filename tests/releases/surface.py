"""What a release offers to programs. Run it in a release's checkout, with that release's littoral,
to store the two fixtures of this folder: `python surface.py FOLDER`.
"""

import contextlib
import csv
import gzip
import importlib
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import yaml

from littoral.cli import COMMANDS, main

PUBLIC = {
    "littoral.api": "fit peaks read_table printed result InputError EstimationError",
    "littoral.authoring": "Step Series Computed Results",
    "littoral.charts": "Chart Panel BLACK literal",
    "littoral.ecology.predation": "PreyAndPredator highest_point",
    "littoral.ecology.feeding": "Feeder",
    "littoral.ecology.nematodes": "Parameters Drivers simulate",
    "littoral.ecology.ricker": "Community trajectory",
}


def signatures():
    """Each public function, class and method, with the name, kind and need of each parameter."""
    found = {}
    for module, names in PUBLIC.items():
        for name in names.split():
            found[f"{module}.{name}"] = thing = getattr(importlib.import_module(module), name)
            if inspect.isclass(thing) and thing.__module__.startswith("littoral."):
                members = (member for member in dir(thing) if not member.startswith("_"))
                found |= {f"{module}.{name}.{m}": getattr(thing, m) for m in members}
    return {
        name: [
            [p.name, p.kind.name, p.default is p.empty]
            for p in inspect.signature(thing).parameters.values()
        ]
        if callable(thing) and str(getattr(thing, "__module__", "")).startswith("littoral.")
        else []
        for name, thing in found.items()
    }


def flags():
    """The options and lists of choices that each command's help shows."""
    found = {}
    for name in COMMANDS:
        with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
            main([name, "--help"])
        choices = ",".join(re.findall(r"{(\S+?)}", text.getvalue())).split(",")
        found[name] = sorted(
            {*re.findall(r"--[a-z][a-z-]*\b(?!-)", text.getvalue()), *choices} - {""}
        )
    return found


def rules(root):
    command = [sys.executable, "-m", "snakemake", "--list-rules"]
    listed = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout
    return sorted(line.split()[0] for line in listed.splitlines() if line[:1].isalpha())


def columns(root):
    """Of each result file; a figure has none."""
    return {
        path.relative_to(root).as_posix(): next(csv.reader(path.read_text().splitlines()))
        if path.suffix == ".csv"
        else []
        for path in sorted((root / "results").rglob("*"))
        if path.suffix in (".csv", ".png") and "report" not in path.parts
    }


def claims(root):
    return [
        f"{path.parent.name} {row['id']} {row['reading']}"
        for path in sorted(root.glob("results/*/claims.csv"))
        for row in csv.DictReader(path.read_text().splitlines())
    ]


def store(root, folder):
    surface = {
        "signatures": signatures(),
        "flags": flags(),
        "rules": rules(root),
        "columns": columns(root),
        "claims": claims(root),
        "config": yaml.safe_load((root / "config.yaml").read_text()),
    }
    folder.mkdir(exist_ok=True)
    (folder / "surface.json.gz").write_bytes(gzip.compress(json.dumps(surface).encode(), mtime=0))
    with tempfile.TemporaryDirectory() as new, zipfile.ZipFile(folder / "project.zip", "w") as zip:
        main(["init", new])
        files = {path.relative_to(new): path for path in Path(new).rglob("*") if path.is_file()}
        # To stay small: no lock, and the tables and records of one paper only.
        del files[Path("envs/runtime.lock")]
        for path in (*root.glob("results/heip_1977/*.csv"), *root.glob("results/heip_1977/*/*")):
            files[path.relative_to(root)] = path
        for name, path in sorted(files.items()):
            zip.writestr(zipfile.ZipInfo(name.as_posix()), path.read_bytes(), zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    store(Path.cwd(), Path(sys.argv[1]))
