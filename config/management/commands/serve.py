import ctypes
import gc
import os
import socket
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.handlers.wsgi import WSGIHandler
from django.core.management.base import BaseCommand, CommandError
from django.db import connection, connections
from gunicorn.app.base import BaseApplication

from config import environment, startup, static_files


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        from config.wsgi import application  # It indexes the static files, which must be collected first.

        gc.freeze()  # What is loaded by now stays, so no collection need walk it.
        return application


class Command(BaseCommand):
    help = "Serve the site with a production server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, help="default: PORT, or 8000")
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: 127.0.0.1)")
        parser.add_argument("--workers", type=int, help="default: DENKI_WORKERS, or one a core from 2 to 8")

    def handle(self, *args: Any, host: str, port: int | None, workers: int | None, **options: Any) -> None:
        if port is None:
            port = environment.number("PORT", default=8000, lowest=0, highest=65535)
        if workers is None:
            workers = environment.number("DENKI_WORKERS", min(max(os.cpu_count() or 2, 2), 8), 1, 256)
        if workers < 1:
            raise CommandError("--workers must be at least 1.")
        threads = environment.number("DENKI_THREADS", default=4, lowest=1, highest=256)
        timeout = environment.number("DENKI_DB_TIMEOUT", default=8, lowest=1, highest=100)
        if not settings.DEBUG:
            with startup.exclusively():
                static_files.collect_if_changed()
        listener = _listen(host, port)
        greeting = _greeting(host, listener.getsockname()[1])
        connections.close_all()  # A forked worker must open its own.
        connection.settings_dict["STATEMENT_TIMEOUT"] = timeout
        _share_one_heap()
        Server(
            bind=f"fd://{listener.detach()}",
            workers=workers,
            worker_class="gthread",
            threads=threads,
            preload_app=True,  # Workers then share the code in memory, and the rate limit's counts.
            timeout=120,
            graceful_timeout=10,
            keepalive=75,  # Longer than a load balancer keeps an idle connection, so that it closes first.
            limit_request_line=8190,
            secure_scheme_headers={},  # DENKI_PROXIES alone decides whose headers are believed.
            forwarder_headers="",  # Else a SCRIPT_NAME header that the path does not fit is a 500.
            control_socket_disable=True,
            logconfig_dict={
                **settings.LOGGING,
                "loggers": {
                    "gunicorn.error": {"level": "WARNING", "handlers": [], "propagate": True},
                    "gunicorn.access": {"level": "ERROR", "handlers": [], "propagate": False},
                },
            },
            when_ready=lambda _arbiter: print(greeting, flush=True),
        ).run()


def _share_one_heap() -> None:
    """glibc would reserve 64 MB for each thread, which counts against a memory cap."""
    m_arena_max = -8
    with suppress(AttributeError):  # Another C library.
        ctypes.CDLL(None).mallopt(m_arena_max, 1)


def _listen(host: str, port: int) -> socket.socket:
    """Bound here, since gunicorn answers a busy port with five seconds of retries."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, OverflowError) as error:
        raise CommandError(
            f"Cannot listen on {host} port {port}: {error}. Choose another with --port or PORT."
        ) from error


def _greeting(host: str, port: int) -> str:
    shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://[{shown}]:{port}/" if ":" in shown else f"http://{shown}:{port}/"
    lines = [f"Serving on {address} (Ctrl-C stops it)", f"Data folder: {settings.DATA_DIR}"]
    if settings.HTTPS:
        lines.append("DENKI_HTTPS is on: that address is for the proxy, and a browser must come through it.")
        if settings.ALLOWED_HOSTS == environment.LOCAL_HOSTS:
            lines.append("DENKI_ALLOWED_HOSTS is not set, so every public host name will be refused.")
    if not User.objects.filter(is_superuser=True).exists():
        command = "denki-compare" if settings.INSTALLED else ".venv/bin/denki-compare"
        lines.append(f"To create the first admin for {address}admin/, run: {command} createsuperuser")
    return "\n".join(lines)
