"""Limits on what a request may be: its size, its form, its rate, and how many large ones come at once."""

import ipaddress
import mmap
import time
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from billing.usage.turns import LARGE_BODIES, Busy, turn
from config import errors
from config.middleware import Handler

_LARGE_BODY_BYTES = 4 * 2**20


class MinuteCounter:
    """Requests by address in this clock minute, in memory that the forked workers share.

    It takes no lock and addresses may share a slot, so a count can be slightly off; in return it costs no
    query, keeps no address and never grows.
    """

    SLOTS = 2**16

    def __init__(self) -> None:
        self._cells = memoryview(mmap.mmap(-1, self.SLOTS * 2 * 4)).cast("I")

    def add(self, client: str, minute: int) -> int:
        slot = hash(client) % self.SLOTS * 2
        count = self._cells[slot + 1] + 1 if self._cells[slot] == minute else 1
        self._cells[slot], self._cells[slot + 1] = minute, count
        return count


def _counted_as(address: str) -> str | None:
    try:
        ip = ipaddress.ip_address(address)
    except ValueError:
        return address
    if isinstance(ip, ipaddress.IPv6Address) and ip.ipv4_mapped:
        ip = ip.ipv4_mapped
    if ip.is_loopback and settings.RATE_LIMIT_SPARES_LOOPBACK:
        return None
    return ip.packed[:8].hex()  # An IPv6 subscriber holds a whole /64.


def _body_size(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0


def _discard_body(request: HttpRequest) -> None:
    """A client that is cut off while it sends reports a broken connection, and never shows the refusal."""
    deadline = time.monotonic() + 5
    with suppress(OSError):
        while time.monotonic() < deadline and request.read(2**16):
            pass


def _in_turn(request: HttpRequest, get_response: Handler) -> HttpResponse:
    """Bodies are held in memory, so only a few large ones are taken at once, whatever their address."""
    if _body_size(request) <= _LARGE_BODY_BYTES:
        return get_response(request)
    try:
        with turn(LARGE_BODIES):
            return get_response(request)
    except Busy as busy:
        _discard_body(request)
        return errors.too_many_uploads(request, wait=busy.retry_after)


def enforce_limits(get_response: Handler) -> Handler:
    counter = MinuteCounter()

    def middleware(request: HttpRequest) -> HttpResponse:
        minute, second = divmod(int(time.time()), 60)
        client = _counted_as(request.META.get("REMOTE_ADDR", ""))
        if client is not None and 0 < settings.REQUESTS_PER_MINUTE < counter.add(client, minute):
            _discard_body(request)
            return errors.too_many_requests(request, wait=60 - second)
        if len(request.META.get("QUERY_STRING", "")) > settings.MAX_QUERY_BYTES:
            return errors.query_too_long(request)
        if _body_size(request) > settings.MAX_BODY_BYTES:
            _discard_body(request)
            return errors.body_too_large(request)
        if "Transfer-Encoding" in request.headers and not _body_size(request):  # Django would see no body.
            return errors.length_required(request)
        # PostgreSQL takes no NUL, and Django passes it on from an admin's list filter.
        if request.path_info.startswith("/admin/") and "%00" in request.get_full_path():
            return errors.bad_request(request, ValueError())
        response = _in_turn(request, get_response)
        return (
            errors.wrong_method(request, response.get("Allow", ""))
            if response.status_code == 405
            else response
        )

    return middleware
