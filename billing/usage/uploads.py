"""Usage files sent to the page or the API. They are read in memory, and nothing of them is kept."""

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.usage import Choice, Readings, UsageError, read_usage
from billing.usage.files import File
from billing.usage.turns import LARGE_FILES, SMALL_FILES, Busy, turn
from plans.tables import MAX_FILE_BYTES, MEGABYTE, unpacked_size

_SMALL_BYTES = MEGABYTE


def files_in(request: HttpRequest) -> list[File]:
    files = []
    for file in request.FILES.getlist("file"):
        with file:  # Closing frees the request's own copy.
            files.append((file.name or "", file.read(MAX_FILE_BYTES + 1)))
    return files


def read_in_turn(files: list[File], choice: Choice) -> Readings:
    """Raises Busy where the server is reading as many uploads as it may."""
    if not files:
        raise UsageError(_("Choose at least one file. The API takes them in the field “file”."))
    contents = [data for _name, data in files]
    is_small = sum(map(len, contents)) <= _SMALL_BYTES and sum(map(unpacked_size, contents)) <= _SMALL_BYTES
    with turn(SMALL_FILES if is_small else LARGE_FILES):
        return read_usage(files, timezone.localdate(), choice)


def busy_message(busy: Busy) -> str:
    return _("Other files are being read just now. Send yours again in %s seconds.") % busy.retry_after
