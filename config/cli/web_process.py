"""One web process. All of them take connections from the same socket."""

import gc
import os
import signal
import socket
import sys
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any, NoReturn

import waitress

THREADS = 8


def start_web_process(listener: socket.socket) -> BaseProcess:
    from django.db import connections

    connections.close_all()  # A child must not share one.
    # A fork starts at once, and shares the loaded code. Only on Linux is it safe.
    start = get_context("fork") if sys.platform == "linux" else get_context("spawn")
    waiting, starting = start.Pipe(duplex=False)
    process: BaseProcess = start.Process(target=_serve, args=[listener, starting], daemon=True)
    with waiting:
        with starting:
            process.start()
        wait([waiting])  # Until the child closes its end: only then can it be stopped cleanly.
    return process


def load_pages() -> None:
    """Before the processes are started, so that none of them makes its first visitor wait."""
    from django.urls import reverse

    import config.wsgi  # noqa: F401

    reverse("home")
    # The garbage collector then skips all that is loaded, which it would otherwise walk several
    # times for a large roster.
    gc.freeze()


def _serve(listener: socket.socket, starting: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches it only through its parent.
    signal.signal(signal.SIGTERM, _stop)
    starting.close()
    Thread(target=_end_with_parent, daemon=True).start()
    from django.conf import settings

    from config.wsgi import application

    waitress.create_server(application, sockets=[listener], **_tuning(settings.PROXIES)).run()


def _stop(*_signal: object) -> NoReturn:
    """Waitress then gives the requests in hand a few seconds to finish."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise SystemExit


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(0)


def _tuning(proxies: int) -> dict[str, Any]:
    tuning = {"threads": THREADS, "connection_limit": 400, "max_request_body_size": 32 * 2**20}
    if not proxies:  # Then waitress drops the X-Forwarded headers, since anybody can send them.
        return tuning
    headers = {"x-forwarded-for", "x-forwarded-proto"}
    trust = {"trusted_proxy": "*", "trusted_proxy_count": proxies, "trusted_proxy_headers": headers}
    return tuning | trust
