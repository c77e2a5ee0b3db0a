# digitise → estimate → simulate → plot → judge for each paper, then the ledger and the report.

from littoral.pipeline.snakefile import Workflow

project = Workflow(workflow, config)


rule all:
    input:
        project.targets,


include: "workflow/rules/papers.smk"
include: "workflow/rules/collect.smk"


report: "workflow/rules/overview.rst"


onstart:
    project.start()


onerror:
    project.fail()


onsuccess:
    project.succeed()
