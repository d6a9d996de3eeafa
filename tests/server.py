"""The real `restday` command, in processes of its own."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from tests.outside import ROOT

RESTDAY = [sys.executable, "-m", "config"]
PATIENCE = 120


def environment(data):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("RESTDAY_", "DJANGO_"))}
    return inherited | {"RESTDAY_DATA_DIR": str(data)}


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


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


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
        until(lambda: "Ctrl-C stops" in server.output or process.poll() is not None, "the server")
        assert process.poll() is None, server.output
        yield server
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(PATIENCE)
    assert "Traceback" not in server.output, server.output
