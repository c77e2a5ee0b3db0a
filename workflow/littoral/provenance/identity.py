"""Computes the id by which a citation names one version of the results."""

from littoral.project.layout import is_committed
from littoral.provenance.lineage import Archive
from littoral.provenance.records import content_hash


def results_id(archive: Archive) -> str:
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
