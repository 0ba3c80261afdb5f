"""The numbers that are read out on the phone. They are random, so that a misheard one opens nothing."""

import re
import secrets
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.utils import timezone

from billing.desk.models import ShortCode
from billing.desk.snapshot import digest
from plans.parsing import normalise

CODE_LIFE = timedelta(days=14)
QUOTE_DIGITS = 8
# Longer only while the short ones are nearly all in use, and never as long as a quote's number.
_CODE_DIGITS = (6,) * 5 + (7,) * 5 + (10,) * 5


def digits(text: str) -> str:
    """Without the spaces and dashes that group a number, however an IME wrote them."""
    return re.sub(r"[\s\-ー・.]", "", normalise(text))


def random_number(length: int) -> str:
    """Never with a leading zero, which a spreadsheet would drop."""
    lowest = 10 ** (length - 1)
    return str(lowest + secrets.randbelow(9 * lowest))


def code_for(query: str) -> ShortCode:
    """The same comparison keeps its code."""
    now, key = timezone.now(), digest(query)
    ShortCode.objects.filter(expires_at__lte=now).delete()
    if known := ShortCode.objects.filter(digest=key).first():
        known.expires_at = now + CODE_LIFE
        known.save()
        return known
    for length in _CODE_DIGITS:
        try:
            with transaction.atomic():
                return ShortCode.objects.create(
                    code=random_number(length), query=query, digest=key, expires_at=now + CODE_LIFE
                )
        except IntegrityError:
            continue
    raise IntegrityError("No short code is free.")


def find_code(text: str) -> ShortCode | None:
    code = digits(text)
    if not code.isdecimal():
        return None
    return ShortCode.objects.filter(code=code, expires_at__gt=timezone.now()).first()
