"""The project as a Provenance Run Crate 0.5: workflow, code, data, results and each job's run."""

import json
import mimetypes
from importlib import metadata
from pathlib import Path, PurePosixPath
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from littoral import HOME
from littoral.pipeline.jobs import Job
from littoral.project.folder import Project
from littoral.provenance.records import file_hash, read_record

_PROFILES = {
    "https://w3id.org/ro/wfrun/process/0.5": ("Process Run Crate", "0.5"),
    "https://w3id.org/ro/wfrun/workflow/0.5": ("Workflow Run Crate", "0.5"),
    "https://w3id.org/ro/wfrun/provenance/0.5": ("Provenance Run Crate", "0.5"),
    "https://w3id.org/workflowhub/workflow-ro-crate/1.0": ("Workflow RO-Crate", "1.0"),
}
_COMPLETED = "http://schema.org/CompletedActionStatus"


class Crate:
    """Records hold no clock times, so neither do the actions."""

    def __init__(self, project: Project, jobs: list[Job]) -> None:
        self._project, self._files = project, dict[str, Any]()
        self._crate = crate = ROCrate(version="1.1")
        crate.metadata.extra_contexts.append("https://w3id.org/ro/terms/workflow-run/context")
        crate.name = "littoral replication run"
        crate.description = "Replication of " + "; ".join(
            p.description["name"] for p in project.papers.values()
        )
        licence = project.root / "LICENSE"
        crate.license = (
            self._file(licence, "LICENSE") if licence.is_file() else "No licence is stated."
        )
        crate.root_dataset["conformsTo"] = [
            self._entity(url, "CreativeWork", name=name, version=version)
            for url, (name, version) in _PROFILES.items()
        ]
        self._workflow = crate.add_workflow(
            HOME / "Snakefile", "Snakefile", main=True, lang="snakemake", gen_cwl=False
        )
        self._workflow.properties()["@type"] = [
            "File",
            "SoftwareSourceCode",
            "ComputationalWorkflow",
            "HowTo",
        ]
        self._workflow["name"] = "littoral"
        self._add_runs([job for job in jobs if job.stage != "ensembles"])

    def add_model(self, path: Path) -> None:
        self._file(path, f"sbml/{path.name}")["encodingFormat"] = "application/sbml+xml"

    def write(self, folder: Path) -> None:
        self._crate.write(folder)

    def _add_runs(self, jobs: list[Job]) -> None:
        controls = [self._add_job(job, position) for position, job in enumerate(jobs)]
        made = {path for job in jobs for path in (*job.outputs, job.record)}
        sources = sorted({"config.yaml", *(path for job in jobs for path in job.inputs)} - made)
        run = self._entity(
            "#run",
            "CreateAction",
            name="Run of the whole workflow",
            instrument=self._workflow,
            object=self._project_files(sources),
            result=self._project_files(sorted(made)),
            actionStatus=_COMPLETED,
        )
        engine = self._entity(
            "#snakemake",
            "SoftwareApplication",
            name="Snakemake",
            version=metadata.version("snakemake"),
        )
        self._entity(
            "#orchestration",
            "OrganizeAction",
            name="Snakemake's run",
            instrument=engine,
            object=controls,
            result=run,
        )
        self._crate.root_dataset.append_to("mentions", run)

    def _add_job(self, job: Job, position: int) -> Any:
        record = read_record(self._project.root / job.record)
        code = [
            self._file(path, _place_of_code(name, path)) for name, path in job.code_files.items()
        ]
        libraries = [
            self._entity(
                f"#library/{name}/{version}", "SoftwareApplication", name=name, version=version
            )
            for name, version in record.libraries.items()
        ]
        tool = self._entity(
            f"#tool/{job.name}",
            "SoftwareApplication",
            name=f"python -m littoral.stages {job.name}",
            version=metadata.version("littoral"),
            softwareRequirements=libraries,
            isBasedOn=code,
        )
        settings = [
            self._entity(
                f"#setting/{job.name}/{key}", "PropertyValue", name=key, value=json.dumps(value)
            )
            for key, value in record.config.items()
        ]
        action = self._entity(
            f"#job/{job.name}",
            "CreateAction",
            name=f"Job {job.name}",
            instrument=tool,
            object=self._project_files(list(record.inputs)) + settings,
            result=self._project_files([*record.outputs, job.record]),
            actionStatus=_COMPLETED,
        )
        for trace in record.steps.values():
            for file in self._project_files(trace.files):
                file["description"] = trace.caption
        step = self._entity(
            f"#step/{job.name}", "HowToStep", position=str(position), workExample=tool
        )
        self._workflow.append_to("hasPart", tool)
        self._workflow.append_to("step", step)
        self._crate.root_dataset.append_to("mentions", action)
        return self._entity(
            f"#control/{job.name}",
            "ControlAction",
            name=f"Rule {job.name}",
            instrument=step,
            object=action,
        )

    def _project_files(self, paths: list[str]) -> list[Any]:
        """Those that exist: a fresh clone lacks the SVG, PDF and report."""
        found = [path for path in paths if (self._project.root / path).is_file()]
        return [self._file(self._project.root / path, self._place(path)) for path in found]

    def _place(self, path: str) -> str:
        if not path.startswith("../"):
            return path
        return f"inputs/{str(file_hash(self._project.root / path))[:12]}/{PurePosixPath(path).name}"

    def _file(self, source: Path, place: str) -> Any:
        if place not in self._files:
            properties = {
                "name": place,
                "encodingFormat": mimetypes.guess_type(place)[0] or "text/plain",
                "contentSize": str(source.stat().st_size),
                "sha256": file_hash(source),
            }
            self._files[place] = self._crate.add_file(source, place, properties=properties)
        return self._files[place]

    def _entity(self, identifier: str, kind: str, **properties: Any) -> Any:
        entity = self._crate.add(ContextEntity(self._crate, identifier, {"@type": kind}))
        for name, value in properties.items():
            entity[name] = value
        return entity


def _place_of_code(name: str, path: Path) -> str:
    if "/" in name:
        return name if name.startswith("workflow/") else f"workflow/{name}"
    stem = name.replace(".", "/") + "/__init__" * (path.name == "__init__.py")
    return f"workflow/{stem}.py" if name.split(".")[0] == "littoral" else f"{stem}.py"
