"""A whole installation in real processes: `restday serve`, or what docker-compose.yml starts."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, Self

import psutil
import yaml

from benchmarks.services import PATIENCE, Postgres, Redis, free_port, until

ROOT = Path(__file__).parent.parent
RESTDAY = [sys.executable, "-m", "config"]
COMPOSED = ("web", "solver", "mailer", "beat")
Seeds = dict[str, Any]


def environment(data: Path, **settings: str) -> dict[str, str]:
    ours = ("RESTDAY_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {"RESTDAY_DATA_DIR": str(data)} | settings


class Stack(ExitStack):
    """It starts empty, or with the data that another has saved in `copy_of`.

    It runs the code in `root`, which may be that of another release.
    """

    def __init__(
        self,
        folder: Path,
        *,
        production: bool,
        copy_of: Path | None = None,
        root: Path = ROOT,
        **settings: str,
    ) -> None:
        super().__init__()
        if copy_of:
            shutil.copytree(copy_of / "data", folder / "data")
        self.folder, self.root, self.port, self.token = folder, root, free_port(), ""
        self.environment = environment(folder / "data", **settings)
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.commands = {"web": ["serve"]}
        if production:
            self.postgres = self.enter_context(Postgres(copy_of and copy_of / "postgres"))
            self.redis = self.enter_context(Redis())
            self.environment |= {"DATABASE_URL": self.postgres.url, "REDIS_URL": self.redis.url}
            services = yaml.safe_load((root / "docker-compose.yml").read_text())["services"]
            self.commands = {name: services[name]["command"] for name in COMPOSED}
        self.commands["web"] += ["--host", "127.0.0.1", "--port", str(self.port)]
        self.callback(lambda: self.kill(*self.processes))

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text()

    def start(self, *names: str) -> Self:
        for name in names or self.commands:
            with (self.folder / "log").open("a") as log:
                self.processes[name] = subprocess.Popen(
                    [*RESTDAY, *self.commands[name]],
                    env=self.environment,
                    cwd=self.root,
                    stdout=log,
                    stderr=log,
                )
            if name == "web":
                until(self._answers, "the web server")
        return self

    def kill(self, *names: str) -> None:
        """With everything that they started, and with no warning."""
        for process in map(self.processes.pop, names):
            with suppress(psutil.NoSuchProcess):
                for each in [own := psutil.Process(process.pid), *own.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        each.kill()
            process.wait()

    def save_to(self, folder: Path) -> None:
        """Stop it, and keep its data."""
        self.kill(*self.processes)
        shutil.copytree(self.folder / "data", folder / "data")
        if "DATABASE_URL" in self.environment:
            self.postgres.stop()
            shutil.copytree(self.postgres.data, folder / "postgres")

    def run(self, *command: object) -> subprocess.CompletedProcess[str]:
        """Python, with this installation's settings."""
        whole = [sys.executable, *map(str, command)]
        return subprocess.run(
            whole,
            env=self.environment,
            cwd=self.root,
            capture_output=True,
            text=True,
            timeout=10 * PATIENCE,
        )

    def request(
        self, method: str, path: str, body: bytes | None = None, **headers: str
    ) -> tuple[int, dict[str, str], str]:
        link = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            link.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
            answer = link.getresponse()
            return answer.status, dict(answer.getheaders()), answer.read().decode(errors="replace")
        finally:
            link.close()

    def api(self, path: str, body: object = None, method: str = "") -> Any:
        status, _, text = self.request(
            method or ("GET" if body is None else "POST"),
            f"/api/v1/{path}",
            None if body is None else json.dumps(body, default=str).encode(),
            Authorization=f"Token {self.token}",
            Content_Type="application/json",
        )
        if status >= 400:
            raise RuntimeError(f"{path}: {status} {text[:300]}")
        return json.loads(text)

    def _answers(self) -> bool:
        if self.processes["web"].poll() is not None:
            raise RuntimeError(self.log)
        with suppress(OSError):
            return self.request("GET", "/healthz")[0] == 200
        return False


@contextmanager
def filled(
    production: bool, *, teams: int, readers: int, root: Path = ROOT
) -> Iterator[tuple[Stack, Seeds]]:
    """A running installation that `benchmarks.company` has filled, and what that printed."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(
            Path(folder), production=production, root=root, RESTDAY_API_RATE="100000/second"
        ) as stack,
    ):
        done = stack.run("-m", "benchmarks.company", teams, readers)
        if done.returncode:
            sys.exit(done.stderr)
        seeds = json.loads(done.stdout)
        stack.start().token = seeds["token"]
        yield stack, seeds
