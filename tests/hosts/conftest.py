import os

import pytest

from tests.hosts import office


@pytest.fixture(scope="session", params=["installed", "backports"])
def program(request):
    """The program folder of each LibreOffice. CI must have the distribution's; the newer one may not be on offer."""
    found = office.installations().get(request.param)
    if found is None:
        if request.param == "installed" and os.environ.get("CI"):
            pytest.fail("LibreOffice is not installed; run .ci/libreoffice")
        pytest.skip(f"there is no {request.param} LibreOffice")
    return found


@pytest.fixture(scope="session")
def running(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")
    office.install_with_probes(program, folder)
    with office.Office(program, folder) as calc:
        yield calc


@pytest.fixture
def calc(running):
    """LibreOffice with the extension, and an empty document."""
    running.open()
    return running
