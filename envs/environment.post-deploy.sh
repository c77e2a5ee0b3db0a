#!/usr/bin/env bash
# Snakemake runs this in the project's folder, inside the new conda environment.
set -euo pipefail
python -m pip install --no-deps --require-hashes --requirement envs/runtime.lock
