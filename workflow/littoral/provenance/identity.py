"""What a citation names: littoral's version, and the id of the results."""

from typing import TYPE_CHECKING

from littoral.project.layout import is_committed
from littoral.project.release import VERSION
from littoral.provenance.records import content_hash

if TYPE_CHECKING:
    from littoral.provenance.lineage import Archive


def version() -> str:
    return VERSION


def results_id(archive: "Archive") -> str:
    """Return twelve hex digits that identify the committed tables and figures.

    They come from the files' names and recorded hashes. The report's own files are left out, since
    they show the id.
    """
    hashes = {
        path: digest
        for record in archive.records.values()
        if record.job != "report"
        for path, digest in record.outputs.items()
        if is_committed(path)
    }
    listing = "".join(f"{hashes[path]}  {path}\n" for path in sorted(hashes))
    return content_hash(listing.encode())[:12]
