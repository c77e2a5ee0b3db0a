# Each paper goes through these stages in order, with one job for each, named <stage>_<paper>.
# A stage's rule says which file holds the paper's code for it.
#
# All rules share a few lines, whose methods are in workflow/littoral/pipeline/snakefile.py:
#   when_stale  has Snakemake run the job if the content of an input, a setting or its code changed
#   guarded     keeps Snakemake from deleting an output before its job
#   record      is the JSON file that tells how the job made its files
#   stamp       is a copy of that in build/, which shows that the job has run in this folder
#   forced      tells the job that the user forced it, so that it does not keep its earlier files

from littoral.pipeline.snakefile import Workflow

project = Workflow(workflow, config)


rule all:
    """Every paper's results, the ledger and the report."""
    input:
        project.targets,


# The printed tables, and the user's own series, become tidy tables.
include: "workflow/rules/digitise.smk"
include: "workflow/rules/slot.smk"
# Parameters are estimated, and the models run.
include: "workflow/rules/estimate.smk"
include: "workflow/rules/ensembles.smk"
include: "workflow/rules/simulate.smk"
# Figures are drawn, and the notebook is run.
include: "workflow/rules/plot.smk"
include: "workflow/rules/notebook.smk"
# Wrong models, and then the paper's own, are compared with what is printed.
include: "workflow/rules/power.smk"
include: "workflow/rules/judge.smk"
# All papers are collected.
include: "workflow/rules/ledger.smk"
include: "workflow/rules/report.smk"


report: "workflow/rules/overview.rst"


onstart:
    project.start()


onerror:
    project.fail()


onsuccess:
    project.succeed()
