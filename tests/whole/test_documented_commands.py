"""Follows the manual. A block marked `sh` or `python` is run, and one marked `file=PATH` is saved.

Blocks marked `console` install, or take minutes, or need a cluster.
"""

import re
import shutil
from pathlib import Path

import pytest

from projects import CHECKOUT

pytestmark = pytest.mark.xdist_group("whole")

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in sorted(CHECKOUT.glob("docs/**/*.md"))
    if any(language == "sh" for language, _, _ in BLOCK.findall(page.read_text()))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(whole, tmp_path, page):
    project = whole.copy(tmp_path / "project")
    shutil.copytree(CHECKOUT / "docs/examples", project.root, dirs_exist_ok=True)
    project.commit()
    # As in one terminal, a block starts in the folder in which the one before it ended.
    last_folder = tmp_path / "last folder"
    printed = ""
    for language, path, text in BLOCK.findall(page.read_text()):
        if path:
            (project / path).write_text(text)
        elif language == "sh":
            printed = project.command("sh", "-ec", f'{text}pwd > "$0"', last_folder).stdout
            project.root = Path(last_folder.read_text().strip())
        elif language == "python":
            printed = project.command(project.python, "-c", text).stdout
        elif language == "output":
            assert text.strip() in printed


def test_the_readmes_commands_are_those_of_the_tour_or_ask_for_help():
    # The tour's article has a folder of its own, since a reader may have made the README's.
    tour = (CHECKOUT / "docs/tutorials/tour.md").read_text().replace("--into build/", "--into ")
    blocks = BLOCK.findall((CHECKOUT / "README.md").read_text())
    (commands,) = (text for language, _, text in blocks if language == "sh")
    for line in commands.splitlines():
        command = line.partition("#")[0].strip().replace("./run ", "littoral ")
        assert command in tour.splitlines() or command == "littoral fit --help"
