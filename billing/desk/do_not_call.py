"""Those who have said no, and must not be asked again (特定商取引法 17条)."""

import re

from django.utils import timezone
from django.utils.translation import gettext as _

from billing.desk.models import DoNotCall, Outcome, Quote
from billing.desk.snapshot import digest
from billing.wording import labels
from plans.parsing import normalise

_SHORTEST = 10
# Without its plus, 81 is the country code only before a whole number.
_COUNTRY_CODE = re.compile(r"^(\+810?|(00|010)?810?(?=[1-9]\d{8,9}$))")


def phone_key(phone: str) -> str:
    """The same however the number was written, with or without the country code."""
    return _COUNTRY_CODE.sub("0", re.sub(r"[^0-9+]", "", normalise(phone))).replace("+", "")


def _digest(phone: str) -> str:
    # Not keyed with the site's secret: the list must still match after a restore on another machine.
    return digest(["do not call", phone_key(phone)])


def find(phone: str) -> DoNotCall | None:
    return DoNotCall.objects.filter(digest=_digest(phone)).first() if phone else None


def add(phone: str, staff_name: str) -> None:
    DoNotCall.objects.get_or_create(digest=_digest(phone), defaults={"staff_name": staff_name})
    Quote.objects.filter(search_key__endswith=phone_key(phone)).update(ring_back_on=None)


def lift(phone: str) -> None:
    DoNotCall.objects.filter(digest=_digest(phone)).delete()


def warning(phone: str, own: Quote | None = None) -> str:
    """A plain refusal warns too, for as long as its quote keeps the number and nothing came after it."""
    if len(key := phone_key(phone)) < _SHORTEST:
        return ""
    if listed := find(phone):
        message = _(
            "Do not call: on %(day)s this number asked %(staff)s never to be offered a contract again."
        )
        return message % {
            "day": labels.day(timezone.localdate(listed.recorded_at)),
            "staff": listed.staff_name,
        }
    decided = Quote.objects.filter(search_key__endswith=key, outcome__in=(Outcome.APPLIED, Outcome.DECLINED))
    last = decided.defer("snapshot").order_by("decided_at", "pk").last()
    if not last or last.outcome == Outcome.APPLIED or (own and last.call == own.call):
        return ""
    message = _("On %(day)s this number said no to %(staff)s. Do not offer again unless they ask for it.")
    return message % {"day": labels.day(timezone.localdate(last.decided_at)), "staff": last.decided_by}
