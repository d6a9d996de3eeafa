"""`restday serve`, `demo` and `web`: the web server, with a Celery worker or alone."""

import argparse
import errno
import os
import signal
import socket
import subprocess
from contextlib import suppress
from typing import Any

from config.cli.errors import CommandError
from config.cli.startup import own_python, start_django
from config.data import LAST_ADDRESS, data_dir, use_demo_folder


def add_commands(commands: Any) -> None:
    serve = commands.add_parser("serve", help="run the web server and a worker")
    serve.set_defaults(run=run, demo=False, alone=False)
    demo = commands.add_parser("demo", help="the same, with a sample company")
    demo.set_defaults(run=run, demo=True, alone=False, host="127.0.0.1")
    web = commands.add_parser("web", help="run the web server alone")
    web.set_defaults(run=run, demo=False, alone=True)
    for parser in (serve, web):
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
    for parser in (serve, web, demo):
        parser.add_argument("--port", type=int, default=8000, metavar="N")


def run(arguments: argparse.Namespace) -> int:
    # A shell starts background jobs with SIGINT ignored, so it is set here too.
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    listener = _listen(arguments.host, arguments.port)
    os.environ.setdefault("RESTDAY_URL", _address(arguments.host, listener.getsockname()[1]))
    if arguments.demo:
        use_demo_folder()
    os.environ["RESTDAY_DEMO"] = str(arguments.demo)
    start_django()

    from django.conf import settings

    from config.cli.supervisor import Supervisor

    with suppress(OSError):  # In production, nothing else need write to this folder.
        (settings.DATA_DIR / LAST_ADDRESS).write_text(settings.SITE_URL)
    welcome = _demo_logins() if arguments.demo else _setup_link()
    with (
        suppress(KeyboardInterrupt),
        Supervisor(listener, with_workers=not arguments.alone) as supervisor,
    ):
        print(f"Restday is running at {settings.SITE_URL}/", *welcome, sep="\n")
        print(f"Data is kept in {settings.DATA_DIR}. Ctrl-C stops.", flush=True)
        supervisor.watch()
    return 0


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OverflowError:
        raise CommandError(f"--port: {port} is not from 0 to 65535") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"port {port} is already in use. Stop what uses it, or try --port {port + 1}."
        else:
            message = f"cannot listen on {host}:{port}: {error.strerror}"
        raise CommandError(message, status=1) from None


def _address(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):  # Every interface: others will use this machine's name.
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _setup_link() -> list[str]:
    from django.conf import settings
    from django.urls import reverse

    from rosters.domain import sample
    from rosters.domain.companies import needs_setup, setup_token

    if sample.is_installed():
        return [
            "This data holds the sample company. Its password works only in `restday demo`.",
            "For a company of your own, set RESTDAY_DATA_DIR to another folder, and start again.",
        ]
    if not needs_setup():
        return []
    link = settings.SITE_URL + reverse("setup", args=[setup_token()])
    return [
        "",
        "Create the first owner and company with this link. It works once.",
        f"  {link}",
        "",
    ]


def _demo_logins() -> list[str]:
    from rosters.domain import sample
    from rosters.domain.companies import needs_setup

    if needs_setup():
        print("Creating the sample company. The first start takes a little longer.", flush=True)
        # In a process of its own, since it plans rosters and the web process loads no solver.
        if subprocess.run([*own_python(), "-m", "django", "load_sample"], check=False).returncode:
            raise CommandError("the sample company could not be created", status=1)
    elif not sample.is_installed():
        raise CommandError(
            f"{data_dir()} holds a real company, which must not get the demo's logins. "
            "Use `restday serve`, or another RESTDAY_DATA_DIR."
        )
    return ["", *(f"  {email:<24}password: {sample.PASSWORD}" for email in sample.logins()), ""]
