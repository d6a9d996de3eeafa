"""Generated requests against the running API."""

import subprocess
import sys
from pathlib import Path

from tests.server import PATIENCE, restday, running


def test_schemathesis_finds_no_server_error(tmp_path):
    with running("demo", tmp_path / "data") as server:
        token = restday("token", "owner@example.com", data=server.data).stdout.strip()
        command = [
            *(
                Path(sys.executable).with_name("schemathesis"),
                "run",
                f"{server.url}/api/v1/schema/",
            ),
            *("--header", f"Authorization: Token {token}", "--phases", "fuzzing"),
            *("--checks", "not_a_server_error,response_schema_conformance"),
            *(
                "--max-examples",
                "4",
                "--generation-deterministic",
                "--suppress-health-check",
                "all",
            ),
        ]
        run = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=3 * PATIENCE
        )
        assert run.returncode == 0, run.stdout
