import shutil

import pytest

from project import Project, built_project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    return built_project(tmp_path_factory.mktemp("built"))


@pytest.fixture
def project(built, tmp_path):
    """A finished study that has been moved, with the times of its files lost."""
    shutil.copytree(built.checkout, tmp_path / built.checkout.name)
    shutil.copytree(built.folder, tmp_path / built.folder.name, copy_function=shutil.copy)
    return Project(tmp_path)
