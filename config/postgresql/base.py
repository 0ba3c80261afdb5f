"""Django's PostgreSQL backend, with limits on how long a request waits.

A frozen server enforces no `statement_timeout`, and its kernel goes on acknowledging packets, so neither
that nor TCP keep-alive ends the wait: the client needs a clock of its own. The limits apply once `serve`
has set STATEMENT_TIMEOUT. Migrations, backups and restores take as long as they need.
"""

import threading
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from django.db.backends.postgresql import base

# In seconds.
_PING = 2  # For `SELECT 1`, and for a server to report that its own timeout has run out.
_PAUSE = 1  # Between attempts to reach a silent server.
_ATTEMPT = 0.5  # For which other threads wait to see whether an attempt succeeds.
_IDLE_IN_TRANSACTION = 120  # After which a stuck worker's locks are taken from it.


class ServerSilent(psycopg.OperationalError):
    pass


class _Silence:
    """While the server is silent, one thread of a process tries it and the others fail at once."""

    def __init__(self) -> None:
        self.lasts = False
        self._trying = threading.Lock()
        self._tried_at = self._failed_at = 0.0

    @contextmanager
    def connecting(self) -> Iterator[None]:
        is_turn = self.lasts and self._trying.acquire(
            timeout=max(0, self._tried_at + _ATTEMPT - time.monotonic())
        )
        try:
            if self.lasts and (not is_turn or time.monotonic() < self._failed_at + _PAUSE):
                raise ServerSilent("The server did not answer a moment ago.")
            self._tried_at = time.monotonic()
            yield
            self.lasts = False
        except psycopg.errors.ConnectionTimeout:
            self.lasts, self._failed_at = True, time.monotonic()
            raise
        finally:
            if is_turn:
                self._trying.release()


_silence = _Silence()


class DatabaseWrapper(base.DatabaseWrapper):
    _is_pinging = False

    @property
    def _timeout(self) -> int | None:
        return self.settings_dict.get("STATEMENT_TIMEOUT")

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not (timeout := self._timeout):
            return super().get_new_connection(conn_params)
        with _silence.connecting():
            connection = super().get_new_connection(conn_params)
        # Every exchange with the server, a commit too, is a generator that this one method drives.
        wait = connection.wait
        connection.wait = lambda exchange, *args, **options: wait(
            self._watched(exchange, connection, timeout), *args, **options
        )
        return connection

    def init_connection_state(self) -> None:
        super().init_connection_state()
        if self._timeout:
            self.connection.execute(
                f"SET statement_timeout = '{self._timeout}s'; "
                f"SET idle_in_transaction_session_timeout = '{_IDLE_IN_TRANSACTION}s'"
            )

    def is_usable(self) -> bool:
        self._is_pinging = True
        try:
            return not _silence.lasts and super().is_usable()
        finally:
            self._is_pinging = False

    def _watched(
        self, exchange: Generator[Any, Any, Any], connection: psycopg.Connection[Any], timeout: int
    ) -> Generator[Any, Any, Any]:
        """psycopg resumes an exchange ten times a second, even if the socket is not ready."""
        heard_at, is_ready = time.monotonic(), None
        while True:
            try:
                awaited = exchange.send(is_ready)
            except StopIteration as end:
                return end.value
            is_ready = yield awaited
            patience = _PING if self._is_pinging or _silence.lasts else timeout + _PING
            if is_ready:
                heard_at = time.monotonic()
            elif time.monotonic() - heard_at > patience:
                _silence.lasts = True
                connection.pgconn.finish()
                raise ServerSilent(f"The server did not answer in {patience} seconds.")
