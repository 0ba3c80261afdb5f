"""The last day to give notice, as an iCalendar file (RFC 5545). It carries no bill."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from uuid import NAMESPACE_URL, uuid5

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.engine import Catalogue, Query
from billing.engine.catalogue import Plan
from billing.engine.codes import ContractKind
from billing.engine.contract import last_notice_day
from billing.engine.months import Month, label
from billing.query.fields import read_month
from billing.query.inputs import QueryFields
from billing.wording import labels
from billing.wording.current_contract import notice_basis, plan_with_retailer

LONGEST_LINE = 75  # Octets.
DAYS_OF_WARNING = 7


@dataclass(frozen=True)
class NoticeEvent:
    plan: Plan
    # Of leaving.
    month: Month
    reading_day: int
    day: date

    def as_calendar(self, now: datetime) -> bytes:
        retailer = self.plan.retailer
        figures = {"plan": plan_with_retailer(self.plan), "month": labels.month(self.month)}
        summary = _escape(_("Last day to give notice: %(plan)s") % figures)
        description = [
            _("To leave %(plan)s in %(month)s, tell the retailer by this day.") % figures,
            notice_basis(self.plan, self.month, self.reading_day),
            " ".join(filter(None, [retailer.name, retailer.phone, retailer.hours])),
        ]
        lines = [
            "BEGIN:VCALENDAR",
            "VERSION:2.0",
            "PRODID:-//denki-compare//notice day//EN",
            "BEGIN:VEVENT",
            # The same for one plan and month, so that a second download replaces the first.
            f"UID:{uuid5(NAMESPACE_URL, f'denki-compare:{self.plan.slug}:{label(self.month)}')}",
            f"DTSTAMP:{now.astimezone(UTC):%Y%m%dT%H%M%SZ}",
            f"DTSTART;VALUE=DATE:{self.day:%Y%m%d}",
            f"DTEND;VALUE=DATE:{self.day + timedelta(1):%Y%m%d}",
            f"SUMMARY:{summary}",
            "DESCRIPTION:" + _escape("\n".join(description)),
            "TRANSP:TRANSPARENT",
            "BEGIN:VALARM",
            "ACTION:DISPLAY",
            f"DESCRIPTION:{summary}",
            f"TRIGGER:-P{DAYS_OF_WARNING}D",
            "END:VALARM",
            "END:VEVENT",
            "END:VCALENDAR",
        ]
        return b"".join(part + b"\r\n" for line in lines for part in _fold(line))


def notice_event(given: QueryDict, catalogue: Catalogue, today: date) -> NoticeEvent:
    """Raises where the address names no day that can still be met."""
    plan = catalogue.plans.get(given.get("plan", ""))
    try:
        month = read_month(given.get("month", ""))
        reading_day = QueryFields.base_fields["reading_day"].clean(given.get("reading_day"))
    except ValidationError:
        plan = None
    if plan is None:
        raise ValidationError(_("This link names no plan, month and meter-reading day that we know."))
    leaving_then = Query("", ContractKind.KVA, None, (), month, reading_day=reading_day)
    if (day := last_notice_day(plan.retailer, leaving_then, 0)) is None:
        raise ValidationError(_("We do not know its notice period: ask the retailer."))
    if day < today:
        raise ValidationError(_("The last day to give notice for %s has passed.") % labels.month(month))
    return NoticeEvent(plan, month, reading_day, day)


def _escape(text: str) -> str:
    text = re.sub(r"\r\n|\r|\n", r"\\n", re.sub(r"[\\;,]", r"\\\g<0>", text))
    return re.sub(r"[\x00-\x1f\x7f]", " ", text)


def _fold(line: str) -> Iterator[bytes]:
    """Never inside a character."""
    part = b""
    for octets in map(str.encode, line):
        if len(part + octets) > LONGEST_LINE:
            yield part
            part = b" "
        part += octets
    yield part
