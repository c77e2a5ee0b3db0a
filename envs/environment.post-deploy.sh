#!/usr/bin/env bash
# Snakemake runs this inside the new conda environment. The Snakefile sets the two variables.
set -euo pipefail
python -m pip install --no-deps --require-hashes --requirement "$LITTORAL_HOME/envs/runtime.lock"
# littoral is installed as a link, so that jobs always run the code that their records name.
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
ln -sfn "$LITTORAL_PACKAGE" "$packages/littoral"
