import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


def _need(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    _need(path, "no Chromium on PATH or in CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-gpu"]
        )


@pytest.fixture(scope="module")
def site(pytestconfig):
    folder = pytestconfig.rootpath / "_build" / "html"
    _need(folder.is_dir(), "run 'make book' first")
    return folder


@pytest.fixture
def page(browser):
    """A page that fails its test if it asks for the network, misses a file or throws."""
    page, faults = browser.new_page(), []
    page.route(lambda url: url.startswith("http"), lambda route: route.abort())
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    page.close()
    assert not faults
