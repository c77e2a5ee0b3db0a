"""Names the pages and files of the report."""

from urllib.parse import quote

from littoral.claims.ledger import Row
from littoral.project import layout


class Addresses:
    """Gives each page and file an address that is unique, even on a disk that ignores case.

    The steps `growth` and `Growth` of the paper `mine` get mine.growth.html and mine.Growth-2.html.
    """

    def __init__(self) -> None:
        # What each address was given to, by the address in lower case.
        self._owners = {"index.html": "the front page", "ledger.html": "the ledger"}

    def page(self, *names: str) -> str:
        """Return the address of a paper's page, or of the page of one of its steps."""
        return self._unique(f"{'.'.join(names)}.html", f"page {names}")

    def article(self, paper: str) -> str:
        return self._unique(f"{paper}-article.html", f"article {paper}")

    def code(self, module: str) -> str:
        return self._unique(f"code-{module}.html", f"code {module}")

    def file(self, path: str) -> str:
        """Return the address of the report's copy of a file in results/."""
        return self._unique(f"files/{layout.within_results(path)}", f"file {path}")

    def result(self, paper: str, file: str) -> str:
        return self.file(layout.result(paper, file))

    def original(self, paper: str, file: str) -> str:
        """Return the address of the report's copy of a scan."""
        return self.result(paper, f"originals/{file}")

    def claim(self, row: Row) -> str:
        return f"ledger.html#{quote(anchor(row))}"

    def _unique(self, wanted: str, owner: str) -> str:
        stem, _, suffix = wanted.rpartition(".")
        address = wanted
        count = 1
        while self._owners.setdefault(address.casefold(), owner) != owner:
            count += 1
            address = f"{stem}-{count}.{suffix}"
        return address


def anchor(row: Row) -> str:
    """Return the id of a claim's row on the ledger's page."""
    return f"{row['paper']}:{row['id']}:{row['reading']}"
