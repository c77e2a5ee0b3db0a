"""Describes an export as a Provenance Run Crate 0.5: its files, its authors and each job's run."""

import json
import mimetypes
import posixpath
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from littoral.export.citation import Citation, name_of
from littoral.export.contents import machinery
from littoral.pipeline.job import Job
from littoral.project.folder import Project
from littoral.project.release import VERSION
from littoral.provenance.lineage import Archive
from littoral.provenance.records import file_hash

_PROFILES = {
    "https://w3id.org/ro/wfrun/process/0.5": ("Process Run Crate", "0.5"),
    "https://w3id.org/ro/wfrun/workflow/0.5": ("Workflow Run Crate", "0.5"),
    "https://w3id.org/ro/wfrun/provenance/0.5": ("Provenance Run Crate", "0.5"),
    "https://w3id.org/workflowhub/workflow-ro-crate/1.0": ("Workflow RO-Crate", "1.0"),
}
_WORKFLOW_TYPES = ("File", "SoftwareSourceCode", "ComputationalWorkflow", "HowTo")
_COMPLETED = "http://schema.org/CompletedActionStatus"


class Crate:
    """The metadata of an export. Records hold no clock times, so neither do its actions."""

    def __init__(self, root: Path, project: Project, archive: Archive) -> None:
        """Start with an entry for each file in `root`, which is the finished export."""
        self._project = project
        self._root = root
        self._records = archive.records
        # Where each of littoral's own files lies in the export.
        self._places = {source: place for place, source in machinery(project).items()}
        self._crate = ROCrate(version="1.1")
        self._crate.metadata.extra_contexts.append("https://w3id.org/ro/terms/workflow-run/context")
        self._workflow = self._crate.add_workflow(
            root / "Snakefile", "Snakefile", main=True, lang="snakemake", gen_cwl=False
        )
        self._workflow.properties()["@type"] = list(_WORKFLOW_TYPES)
        self._workflow["name"] = "littoral"
        self._workflow["version"] = VERSION
        self._files: dict[str, Any] = {"Snakefile": self._workflow}
        for path in sorted(root.rglob("*")):
            place = path.relative_to(root).as_posix()
            if path.is_file() and place not in self._files:
                self._files[place] = self._add_file(place)

    def write(self, jobs: list[Job], citation: Citation) -> None:
        """Describe the authors, the sources of the data and the jobs, and write the crate."""
        self._crate.root_dataset["conformsTo"] = [
            self._entity(url, "CreativeWork", name=name, version=number)
            for url, (name, number) in _PROFILES.items()
        ]
        self._add_citation(citation)
        self._add_credits()
        self._add_run(jobs)
        self._crate.metadata.write(self._root)

    def _add_citation(self, citation: Citation) -> None:
        crate = self._crate
        crate.name = citation.fields["title"]
        crate.description = f"{citation.fields['abstract']} {citation.origin}"
        licences = [
            self._entity(f"https://spdx.org/licenses/{quote(name)}", "CreativeWork", name=name)
            for name in citation.licences
        ]
        if licences:
            crate.license = licences if len(licences) > 1 else licences[0]
        else:
            crate.license = self._files.get("LICENSE", "No licence is stated.")
        crate.root_dataset["version"] = citation.version
        names = {"results": citation.results, "littoral": VERSION, "commit": citation.commit}
        crate.root_dataset["identifier"] = [
            self._entity(f"#id/{name}", "PropertyValue", name=name, value=value)
            for name, value in names.items()
            if value
        ]
        for number, author in enumerate(citation.fields["authors"], 1):
            # In CITATION.cff only a group has the key `name`. A name from git is a person's.
            kind = "Organization" if "name" in author and not citation.by_committers else "Person"
            identifier = str(author.get("orcid") or f"#author/{number}")
            entity = self._entity(identifier, kind, name=name_of(author))
            crate.root_dataset.append_to("author", entity)

    def _add_credits(self) -> None:
        """Add the source and licence that a paper.yaml gives for a file."""
        for paper in self._project.papers.values():
            for name, credit in paper.files.items():
                for file in self._entries([posixpath.normpath(f"data/{paper.id}/{name}")]):
                    if credit.source:
                        file["creditText"] = credit.source
                    if credit.licence:
                        file["license"] = credit.licence

    def _add_run(self, jobs: list[Job]) -> None:
        """Add the run of the whole workflow, which consists of these jobs."""
        controls = [self._add_job(job, position) for position, job in enumerate(jobs)]
        made = {path for job in jobs for path in (*job.outputs, job.record)}
        read = {path for record in self._records.values() for path in record.inputs}
        sources = sorted({self._project.config_file.name, *read} - made)
        run = self._entity(
            "#run",
            "CreateAction",
            name="Run of the whole workflow",
            instrument=self._workflow,
            object=self._entries(sources),
            result=self._entries(sorted(made)),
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
        """Add a job as a tool, a step of the workflow and an action, and return what links them."""
        record = self._records[job.name]
        code = self._entries(
            self._places.get(path, self._project.relative(path)) for path in job.code_files.values()
        )
        libraries = [
            self._entity(
                f"#library/{name}/{number}", "SoftwareApplication", name=name, version=number
            )
            for name, number in (record.libraries | record.programs).items()
            if number
        ]
        tool = self._entity(
            f"#tool/{job.name}",
            "SoftwareApplication",
            name=f"python -m littoral.stages {job.name}",
            version=VERSION,
            softwareRequirements=libraries,
            isBasedOn=code,
        )
        settings = [
            self._entity(
                f"#setting/{job.name}/{key}",
                "PropertyValue",
                name=key,
                value=json.dumps(value, default=str),
            )
            for key, value in record.config.items()
        ]
        action = self._entity(
            f"#job/{job.name}",
            "CreateAction",
            name=f"Job {job.name}",
            instrument=tool,
            object=self._entries(record.inputs) + settings,
            result=self._entries([*record.outputs, job.record]),
            actionStatus=_COMPLETED,
        )
        for trace in record.steps.values():
            for file in self._entries(trace.files):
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

    def _entries(self, places: Iterable[str]) -> list[Any]:
        """Return the entries of those files that the export has. It may lack SVG, PDF or inputs."""
        return [self._files[place] for place in places if place in self._files]

    def _add_file(self, place: str) -> Any:
        source = self._root / place
        guessed, _ = mimetypes.guess_type(place)
        kind = "application/sbml+xml" if place.startswith("sbml/") else guessed
        properties = {
            "name": place,
            "encodingFormat": kind or "text/plain",
            "contentSize": str(source.stat().st_size),
            "sha256": file_hash(source),
        }
        return self._crate.add_file(source, place, properties=properties)

    def _entity(self, identifier: str, kind: str, **properties: Any) -> Any:
        entity = self._crate.add(ContextEntity(self._crate, identifier, {"@type": kind}))
        for name, value in properties.items():
            entity[name] = value
        return entity
