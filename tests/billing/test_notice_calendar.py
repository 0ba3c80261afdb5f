"""The notice day as a calendar file, held to RFC 5545. Today is 2026-12-21."""

import re

import pytest

from plans.models import Plan

pytestmark = pytest.mark.usefixtures("shipped")


def fetch(client, **query):
    return client.get("/current/notice.ics", {"plan": "otoku-simple-plus", "month": "2027-07", **query})


def unfolded(response):
    return response.content.replace(b"\r\n ", b"").decode().split("\r\n")


@pytest.mark.parametrize(
    ("query", "first", "after"),
    [
        ({}, "20270625", "20270626"),
        ({"reading_day": "20"}, "20270630", "20270701"),
        ({"plan": "epark-standard"}, "20270615", "20270616"),
        ({"month": "2027-01", "reading_day": "10"}, "20261221", "20261222"),
    ],
)
def test_it_is_one_all_day_event_on_the_notice_day(client, query, first, after):
    response = fetch(client, **query)
    lines = unfolded(response)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    assert lines[:2] + lines[-2:] == ["BEGIN:VCALENDAR", "VERSION:2.0", "END:VCALENDAR", ""]
    assert {f"DTSTART;VALUE=DATE:{first}", f"DTEND;VALUE=DATE:{after}"} <= set(lines)
    assert sum(bool(re.fullmatch(r"PRODID:.+|UID:.+|DTSTAMP:20261221T01\d{4}Z", line)) for line in lines) == 3


def test_long_lines_fold_between_characters_and_a_name_stays_text(client):
    plan = Plan.objects.get(slug="otoku-simple-plus")
    plan.name = "長い" * 20 + "a,b;c\\d\nEND:VEVENT"
    plan.save()
    response = fetch(client)
    for line in response.content.split(b"\r\n"):
        assert len(line) <= 75
        assert "\n" not in line.decode()
    summary = next(line for line in unfolded(response) if line.startswith("SUMMARY:"))
    assert summary.endswith("長い" * 20 + r"a\,b\;c\\d\nEND:VEVENT")


def test_it_carries_no_bill_even_if_the_address_does(client):
    assert "14830" not in "".join(unfolded(fetch(client, paid="2026-09:412:14830"))).replace(",", "")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"month": "2027-01", "reading_day": "9"}, "for January 2027 has passed"),
        ({"plan": "cd-basic"}, "do not know its notice period"),
        ({"plan": "none"}, "names no plan"),
        ({"month": "soon"}, "names no plan"),
        ({"reading_day": "31"}, "names no plan"),
    ],
)
def test_a_day_that_cannot_be_met_or_known_gives_no_file(client, query, cause):
    response = fetch(client, lang="en", **query)
    assert response.status_code == 404
    assert cause in response.text
