import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data, which is not part of the project."""
    folder = os.environ.get("LITTORAL_REFERENCE_DATA")
    if not folder:
        pytest.skip("LITTORAL_REFERENCE_DATA does not name a folder of reference data")
    return Path(folder).resolve()
