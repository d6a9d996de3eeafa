"""`restday serve` and `restday demo`: the web server and a Celery worker, on one machine."""

import argparse
import errno
import os
import signal
import socket
import subprocess
import sys
from typing import Any

from config.cli.errors import CommandError
from config.cli.startup import start_django
from config.data import data_dir

DEMO_FOLDER = "restday-demo"
WEB_THREADS = 8


def add_commands(commands: Any) -> None:
    serve = commands.add_parser("serve", help="run the web server and a worker")
    serve.add_argument("--host", default="127.0.0.1", metavar="H")
    serve.set_defaults(run=run, demo=False)
    demo = commands.add_parser("demo", help="the same, with a sample company")
    demo.set_defaults(run=run, demo=True, host="127.0.0.1")
    for parser in (serve, demo):
        parser.add_argument("--port", type=int, default=8000, metavar="N")


def run(arguments: argparse.Namespace) -> int:
    # A shell starts background jobs with SIGINT ignored, so it is set here too.
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    listener = _listen(arguments.host, arguments.port)
    os.environ.setdefault("RESTDAY_URL", _address(arguments.host, listener.getsockname()[1]))
    if arguments.demo:
        os.environ["RESTDAY_DATA_DIR"] = str(data_dir(DEMO_FOLDER))
    start_django()

    import waitress
    from django.conf import settings

    from config.cli.supervisor import supervised_worker
    from config.wsgi import application

    welcome = _demo_logins() if arguments.demo else _setup_link()
    with supervised_worker():
        server = waitress.create_server(application, sockets=[listener], threads=WEB_THREADS)
        print(f"Restday is running at {settings.SITE_URL}/", *welcome, sep="\n")
        print(f"Data is kept in {settings.DATA_DIR}. Ctrl-C stops.", flush=True)
        server.run()  # Returns on Ctrl-C.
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

    from rosters.domain.companies import needs_setup, setup_token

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
        if subprocess.run([sys.executable, "-m", "django", "load_sample"], check=False).returncode:
            raise CommandError("the sample company could not be created", status=1)
    elif not sample.is_installed():
        raise CommandError(
            f"{data_dir()} holds a real company, which must not get the demo's logins. "
            "Use `restday serve`, or another RESTDAY_DATA_DIR."
        )
    return ["", *(f"  {email:<24}password: {sample.PASSWORD}" for email in sample.LOGINS), ""]
