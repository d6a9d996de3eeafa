import os

import pytest
from hypothesis import HealthCheck, settings

from tests.server import running

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    with running("demo", tmp_path_factory.mktemp("demo") / "data") as server:
        yield server
