"""Plants one fault at a time in a copy of the checkout, and sees whether `littoral check` notices.

Run it in the checkout: .venv/bin/python benchmarks/planted_faults.py
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
ECOLOGY = "workflow/littoral/ecology/"
PAPERS = "workflow/littoral/papers/"

FAULTS = {
    "heip_smol_1976": [
        ("a sign", ECOLOGY + "predation.py", "self.prey - ration", "self.prey + ration"),
        (
            "a dropped factor",
            ECOLOGY + "predation.py",
            "exposure / (2 * floats(half_saturation))",
            "exposure / floats(half_saturation)",
        ),
        ("days for degrees", "config.yaml", "temperature_period: 360", "temperature_period: 365"),
        (
            "swapped columns",
            "data/heip_smol_1976/table_1_protohydra.csv",
            "P0,r1,t1,P1,r2",
            "P0,r2,t1,P1,r1",
        ),
        (
            "a dropped leap day",
            PAPERS + "heip_smol_1976/peaks.py",
            "day > _LAST_OF_FEBRUARY",
            "False",
        ),
    ],
    "heip_1977": [
        (
            "the wrong logarithm",
            ECOLOGY + "life_history.py",
            "np.log(2) / np.asarray(rate",
            "np.log10(2) / np.asarray(rate",
        ),
        (
            "a fit on the wrong scale",
            PAPERS + "heip_1977/model.py",
            "on_logs: bool = True",
            "on_logs: bool = False",
        ),
        ("one mistyped digit", "data/heip_1977/table_2.csv", "8.4 ± 2.3", "8.5 ± 2.3"),
        ("a unit on an axis", PAPERS + "heip_1977/plot.py", "rate (per day)", "rate (per year)"),
    ],
    "ursin_1974": [
        ("a unit", PAPERS + "ursin_1974/model.py", "METRE = 1e6", "METRE = 1e3"),
        ("an exponent", ECOLOGY + "feeding.py", "self.weight ** (2 / 3)", "self.weight ** (3 / 4)"),
        ("a dropped term", ECOLOGY + "feeding.py", "level / (1 - level) /", "level /"),
        ("a misprint silently mended", "data/ursin_1974/table_1.csv", "2.97E-4", "2.97E-5"),
    ],
    "li_1996": [
        ("a dropped loss", ECOLOGY + "nematodes.py", "efficiency - p.loss_rate", "efficiency"),
        ("swapped parameters", PAPERS + "li_1996/model.py", '"LR", 1, 2, 3, 4', '"LR", 1, 3, 2, 4'),
        (
            "1A given diatoms",
            ECOLOGY + "nematodes.py",
            "[[0.0], [1.0], [1.0], [1.0]]",
            "[[1.0], [1.0], [1.0], [1.0]]",
        ),
        (
            "a wrong Runge-Kutta stage",
            ECOLOGY + "nematodes.py",
            "ahead(second, step / 2)",
            "ahead(first, step / 2)",
        ),
    ],
    "flynn_pereira": [
        (
            "a transposed matrix",
            ECOLOGY + "ricker.py",
            "weights = community.competition /",
            "weights = community.competition.swapaxes(-1, -2) /",
        ),
        ("a cosine for the sine", PAPERS + "flynn_pereira/model.py", "else 0.25", "else 0"),
        ("another seed", "config.yaml", "seed: 1080", "seed: 1081"),
    ],
}


def check(paper, fault=None):
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "checkout")
        shutil.copytree(
            CHECKOUT, copy, ignore=shutil.ignore_patterns(".*", "build", "logs", "__pycache__")
        )
        if fault:
            path, old, new = fault
            text = (copy / path).read_text()
            if old not in text:
                raise SystemExit(f"{path} no longer holds '{old}'")
            (copy / path).write_text(text.replace(old, new, 1))
        environment = os.environ | {"PYTHONPATH": str(copy / "workflow")}
        command = [sys.executable, "-m", "littoral", "check", paper]
        done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
        return done.returncode, re.sub("^littoral: ", "", done.stderr.splitlines()[-1])


def main():
    caught = 0
    for paper, faults in FAULTS.items():
        if check(paper)[0]:
            raise SystemExit(f"{paper} fails without any fault")
        for name, *fault in faults:
            status, summary = check(paper, fault)
            caught += status == 1
            print(
                f"{'caught' if status == 1 else 'MISSED'}  {paper}, {name}. {summary}", flush=True
            )
    total = sum(map(len, FAULTS.values()))
    print(f"{caught} of {total} faults caught.")
    return int(caught < total)


if __name__ == "__main__":
    raise SystemExit(main())
