"""PostgreSQL and Redis on free loopback ports, for the benchmarks and the tests."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar

Value = TypeVar("Value")
PATIENCE = 120


def until(condition: Callable[[], Value], what: str, seconds: float = PATIENCE) -> Value:
    began = time.monotonic()
    while not (value := condition()):
        if (waited := time.monotonic() - began) > seconds:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(min(0.05 + waited / 5, 0.5))  # Asking too often slows what is waited for.
    return value


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def find_program(name: str) -> str | None:
    debian = map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))
    return shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *debian]))


class Service:
    url: str

    def __init__(self) -> None:
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="restday-service-"))
        self.options: dict[str, Any] = {"cwd": self.folder, "stdout": subprocess.DEVNULL}
        self.options["stderr"] = subprocess.DEVNULL
        self.server: list[str] = []
        self.probe: list[str] = []

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self.folder)

    def start(self) -> None:
        self.process = subprocess.Popen(self.server, **self.options)
        until(lambda: subprocess.run(self.probe, **self.options).returncode == 0, self.server[0])

    def stop(self) -> None:
        self.process.send_signal(signal.SIGINT)
        self.process.wait()


class Postgres(Service):
    """An empty server, or one that starts with a copy of a stopped server's `data` folder."""

    def __init__(self, copy_of: Path | None = None) -> None:
        super().__init__()
        self.data = self.folder / "data"
        if copy_of:
            shutil.copytree(copy_of, self.data)
        if os.geteuid() == 0:  # It refuses to run as root.
            for path in (self.folder, *self.folder.rglob("*")):
                shutil.chown(path, "nobody")
            self.options["user"] = "nobody"
        programs = Path(find_program("initdb") or "initdb").resolve().parent
        flags = ["--username=restday", "--auth=trust", "--encoding=UTF8", "--no-sync"]
        if not copy_of:
            subprocess.run([programs / "initdb", "data", *flags], check=True, **self.options)
        address = ["-h", "127.0.0.1", "-p", str(self.port)]
        self.server = [str(programs / "postgres"), "-D", "data", "-k", "", *address]
        self.probe = [str(programs / "pg_isready"), "-U", "restday", "-d", "postgres", *address]
        self.url = f"postgres://restday@127.0.0.1:{self.port}/postgres"


class Redis(Service):
    def __init__(self) -> None:
        super().__init__()
        self.server = [
            "redis-server",
            "--bind",
            "127.0.0.1",
            "--port",
            str(self.port),
            "--save",
            "",
        ]
        self.probe = ["redis-cli", "-p", str(self.port), "ping"]
        self.url = f"redis://127.0.0.1:{self.port}/0"
