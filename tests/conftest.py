import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def field_data():
    """The folder of real wave records, which keep their own licences and are not in git."""
    folder = Path(os.environ.get("CRESTLINE_FIELD_DATA", ROOT / "../shared/data")).resolve()
    if not folder.is_dir():
        reason = f"no real wave records at {folder}; set CRESTLINE_FIELD_DATA"
        if os.environ.get("CRESTLINE_REQUIRE_FIELD_DATA"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder
