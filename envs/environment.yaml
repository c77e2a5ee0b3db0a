# For `snakemake --sdm conda`. The libraries come from the lock: see environment.post-deploy.sh.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =3.11
  - pip
