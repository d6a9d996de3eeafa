"""The OpenAPI schema, and requests that are generated from it."""

import subprocess
import sys
from pathlib import Path

from django.core.management import call_command

from tests.support.server import PATIENCE, restday, running


def test_the_schema_is_valid_and_has_no_gaps(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema")
    assert "/api/v1/rosters/{id}/cells/" in (tmp_path / "schema").read_text()


def test_schemathesis_finds_no_server_error(tmp_path, data_after):
    with running("demo", data_after("demo")) as server:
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
