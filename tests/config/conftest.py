import shutil

import pytest

from tests.config.installation import Installation, empty_installation


@pytest.fixture
def sqlite_installation(tmp_path):
    return Installation(tmp_path / "on-sqlite")


@pytest.fixture(scope="session")
def _used_folder(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("used") / "data")
    installation.create_admin()
    with installation.serving():
        return installation.folder


@pytest.fixture
def used_installation(_used_folder, tmp_path):
    """On SQLite, with the shipped catalogue, an admin and static files: a copy, to save setting up again."""
    return Installation(shutil.copytree(_used_folder, tmp_path / "used"))


@pytest.fixture
def new_installation(tmp_path):
    with empty_installation(tmp_path / "data") as installation:
        yield installation
