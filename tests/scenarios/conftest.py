import pytest

from projects import small_checkout


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Built once and left alone."""
    checkout = small_checkout(tmp_path_factory.mktemp("built") / "a checkout")
    checkout.run()
    return checkout


@pytest.fixture
def checkout(built, tmp_path):
    """An up-to-date checkout with a space in its path."""
    return built.copy(tmp_path / "my checkout")
