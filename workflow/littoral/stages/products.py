"""What a stage hands back to the job runner."""

from dataclasses import dataclass, field

from littoral.provenance.records import Trace


@dataclass
class Products:
    """The content of each file that a job has made, and the trace of each of its steps."""

    files: dict[str, bytes] = field(default_factory=dict)
    steps: dict[str, Trace] = field(default_factory=dict)
    opened: dict[str, str | None] = field(default_factory=dict)
    """The hashes of files that another process was seen to open for the job."""

    def add(self, name: str, trace: Trace, files: dict[str, bytes]) -> None:
        trace.files = list(files)
        self.steps[name] = trace
        self.files |= files
