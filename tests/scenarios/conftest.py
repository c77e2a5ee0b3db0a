import pytest

from projects import small_project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Built once and left alone."""
    project = small_project(tmp_path_factory.mktemp("built") / "a project")
    project.run()
    return project


@pytest.fixture
def project(built, tmp_path):
    """An up-to-date project with a space in its path."""
    return built.copy(tmp_path / "my project")
