"""Usage files sent to the page or the API. They are read in memory, and nothing of them is kept."""

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.usage import Readings, UsageError, read_usage
from plans.tables import MAX_FILE_BYTES


def read_uploads(request: HttpRequest) -> Readings:
    files = [(file.name or "", file.read(MAX_FILE_BYTES + 1)) for file in request.FILES.getlist("file")]
    if not files:
        raise UsageError(_("Choose at least one file. The API takes them in the field “file”."))
    return read_usage(files, timezone.localdate())
