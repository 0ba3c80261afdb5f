"""Limits for a whole request, and how many uploads are read at once."""

from contextlib import ExitStack, contextmanager

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from billing.usage import UsageError
from billing.usage.turns import LARGE_BODIES, LARGE_FILES, SMALL_FILES, turn
from plans.tables import MAX_ROWS, MEGABYTE
from tests.billing.usage.builders import as_text, daily, read
from tests.plans.test_tables import raw_workbook

SMALL = as_text(daily("2026-09-01", 30))
# Few bytes to send, and many to read.
LARGE = raw_workbook("<row><c><v>1</v></c></row>", " " * 2 * MEGABYTE)


@pytest.fixture(autouse=True)
def _own_locks(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@contextmanager
def full(lane):
    with ExitStack() as places:
        for _place in range(lane.places):
            places.enter_context(turn(lane))
        yield


def send(client, data, path="/api/v1/usage"):
    return client.post(f"{path}?lang=en", {"file": SimpleUploadedFile("a", data)})


@pytest.mark.parametrize(
    "build", [lambda rows: b"1\n" * rows, lambda rows: raw_workbook("<row><c><v>1</v></c></row>" * rows)]
)
def test_too_many_rows_in_all_are_refused_before_any_file_is_read(build):
    # Had the first been read, it would have been refused for having no dates.
    with pytest.raises(UsageError, match="500,000 rows in all"):
        read(*[build(MAX_ROWS // 2 + 1)] * 2)


@pytest.mark.parametrize("path", ["/api/v1/usage", "/usage/"])
@pytest.mark.parametrize(
    ("lane", "data"), [(SMALL_FILES, SMALL), (LARGE_FILES, LARGE)], ids=["small", "large"]
)
def test_an_upload_is_told_to_come_back_while_others_are_read(client, shipped, path, lane, data):
    with full(lane):
        refused = send(client, data, path)
    assert (refused.status_code, refused["Retry-After"]) == (429, str(lane.retry_after))
    assert "Other files are being read" in refused.text
    assert send(client, data, path).status_code != 429


def test_a_small_file_does_not_wait_for_a_large_one(client):
    with full(LARGE_FILES), full(LARGE_BODIES):
        assert send(client, SMALL).status_code == 200


def test_a_refused_file_gives_its_place_back(client):
    assert [send(client, LARGE).status_code for _time in range(3)] == [422] * 3


@pytest.mark.parametrize("path", ["/api/v1/usage", "/admin/sheets/", "/desk/login/"])
def test_few_large_bodies_are_received_at_once_at_any_door(client, path):
    with full(LARGE_BODIES):
        refused = send(client, bytes(5 * MEGABYTE), path)
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
