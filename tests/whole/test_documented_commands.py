"""Follows the manual. A block marked `sh` or `python` is run, and one marked `file=PATH` is saved.

Blocks marked `console` install, or take minutes, or need a cluster.
"""

import re
import shutil

import pytest

from projects import CHECKOUT

pytestmark = pytest.mark.xdist_group("whole")

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in (CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/**/*.md")))
    if any(language == "sh" for language, _, _ in BLOCK.findall(page.read_text()))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(whole, tmp_path, page):
    project = whole.copy(tmp_path / "project")
    shutil.copytree(CHECKOUT / "docs/examples", project.root, dirs_exist_ok=True)
    project.commit()
    printed = ""
    for language, path, text in BLOCK.findall(page.read_text()):
        if path:
            (project / path).write_text(text)
        elif language in ("sh", "python"):
            # The checkout's ./run is littoral, after an install.
            script = text.replace("./run ", "littoral ")
            printed = project.command(
                *(["sh", "-ec"] if language == "sh" else [whole.python, "-c"]), script
            ).stdout
        elif language == "output":
            assert text.strip() in printed
