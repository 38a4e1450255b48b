"""No test, example or notebook may reach a real data service, or touch the user's cache."""

import pytest


@pytest.fixture(scope="session", autouse=True)
def _no_real_services(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for service in ("PVGIS", "POWER", "SURFRAD"):
            patch.setenv(f"SOLARLIB_{service}_URL", "off")
        patch.setenv("SOLARLIB_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
