import subprocess
import sys
import venv

import pytest

from projects import CHECKOUT, Folder


@pytest.fixture(scope="session")
def whole(tmp_path_factory):
    """All five papers, regenerated outside the checkout by littoral installed from its wheel."""
    folder = tmp_path_factory.mktemp("installed")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", "-w", folder, CHECKOUT],
        check=True,
    )
    environment = folder / "an environment"
    venv.create(environment, symlinks=True)
    python = str(environment / "bin" / "python")
    subprocess.run(
        [*pip, "--python", python, "install", "--no-deps", "--no-index", *folder.glob("*.whl")],
        check=True,
    )
    # The libraries are borrowed. Their .pth files, which lead to the checkout, are not read this
    # way.
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(
        "\n".join(p for p in sys.path if p.endswith("-packages"))
    )
    outside = Folder(folder, python, forked=False)
    assert (
        str(packages)
        in outside.command(python, "-c", "import littoral; print(littoral.__file__)").stdout
    )
    outside.command(environment / "bin" / "littoral", "init", "my project")
    Folder(folder / "my project", python, forked=False).run()
    return Folder(folder / "my project", python)
