import os
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from lifecycle_graph.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", 60)),
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def unavailable(reason):
    """Skips, except in CI, where everything must run."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session", autouse=True)
def private_cache():
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIFECYCLE_GRAPH_CACHE", folder)
        yield


@pytest.fixture(scope="session")
def shared():
    folder = Path(os.environ.get("LIFECYCLE_GRAPH_SHARED", ROOT.parent / "shared"))
    if not (folder / "reference").is_dir():
        unavailable("the folder of reference data, ../shared, is absent")
    return folder


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, status=0, input=None):
        outcome = CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)
        assert outcome.exit_code == status, outcome.output
        return outcome

    return invoke


@pytest.fixture
def saved(tmp_path):
    def save(content, name="matrix.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
