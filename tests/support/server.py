"""The real `restday` command, in processes of its own."""

import json
import re
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from benchmarks.services import PATIENCE, until
from benchmarks.stack import RESTDAY, ROOT, environment


def restday(*arguments, data, **options):
    command = [*RESTDAY, *map(str, arguments)]
    return subprocess.run(
        command,
        env=environment(data),
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        **options,
    )


START_SECONDS = 400  # A new installation compiles the solver, perhaps beside other test runs.


@dataclass
class Server:
    process: subprocess.Popen
    data: Path
    log: Path

    @property
    def output(self):
        return self.log.read_text()

    @property
    def url(self):
        return re.search(r"running at (\S+)/", self.output)[1]

    @cached_property
    def token(self):
        """The sample scheduler's."""
        return restday("token", "scheduler@example.com", data=self.data).stdout.strip()

    def api(self, path, body=None, method=None):
        return self.call(f"/api/v1/{path}/", body, self.token, method)

    def call(self, path, body=None, token="", method=None):
        headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(self.url + path, data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request) as answer:
            return json.load(answer)


@contextmanager
def running(command, data):
    log = data.with_suffix(".log")
    with log.open("w") as output:
        process = subprocess.Popen(
            [*RESTDAY, command, "--port", "0"],
            env=environment(data),
            cwd=ROOT,
            stdout=output,
            stderr=output,
        )
    server = Server(process, data, log)
    try:
        until(
            lambda: "Ctrl-C stops" in server.output or process.poll() is not None,
            "the server",
            START_SECONDS,
        )
        assert process.poll() is None, server.output
        yield server
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(PATIENCE)
    assert "Traceback" not in server.output, server.output
