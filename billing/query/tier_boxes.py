"""Tiered prices in boxes laid out like a price list. A URL spells them `120:29.85,300:36.45,40.54`."""

import re
from itertools import count, takewhile
from typing import NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.engine.usage import MAX_KWH
from billing.query.fields import KWH, MAX_UNIT_PRICE, YEN_PER_KWH
from billing.wording import labels
from plans.parsing import normalise, parse_number

MOST_TIERS = 12


class TierRow(NamedTuple):
    """As typed."""

    up_to: str = ""
    price: str = ""


def box_names(field: str, tier: int) -> TierRow:
    return TierRow(f"{field}_up_to_{tier}", f"{field}_price_{tier}")


def take_boxes(data: QueryDict, field: str) -> list[TierRow]:
    """Removes the field's boxes from the data. Empty where it came without boxes."""
    sent = takewhile(lambda names: names.price in data, (box_names(field, tier) for tier in count(1)))
    return [TierRow(*(data.pop(name, [""])[-1].strip() for name in names)) for names in sent]


def split(text: str) -> list[TierRow]:
    parts = (part.rpartition(":") for part in re.split(r"[,、;]", normalise(text)))
    return [TierRow(up_to.strip(), price.strip()) for up_to, _colon, price in parts]


def join(rows: list[TierRow]) -> str:
    """For rows without a fault."""
    filled = [row for row in rows if any(row)]
    limited = [
        f"{parse_number(row.up_to, KWH)}:{parse_number(row.price, YEN_PER_KWH)}" for row in filled[:-1]
    ]
    return ",".join([*limited, *(str(parse_number(row.price, YEN_PER_KWH)) for row in filled[-1:])])


def fault(rows: list[TierRow]) -> str:
    """The first thing to mend, or blank. Empty rows are skipped."""
    filled = [(tier, row) for tier, row in enumerate(rows, 1) if any(row)]
    before = 0
    for tier, row in filled:
        figures = {"tier": tier, "low": labels.number(before + 1), "high": labels.number(MAX_KWH)}
        price, up_to = parse_number(row.price, YEN_PER_KWH), parse_number(row.up_to, KWH)
        if price is None or not 0 <= price <= MAX_UNIT_PRICE:
            return _("Tier %(tier)s: enter its price, from 0 to 1,000 yen a kWh.") % figures
        if tier == filled[-1][0]:
            message = _("Tier %(tier)s is the last: leave its kWh blank, or add the next tier's price.")
            return message % figures if row.up_to else ""
        if up_to is None or up_to % 1 or not before < up_to <= MAX_KWH:
            message = _(
                "Tier %(tier)s: enter the kWh where it ends, a whole number from %(low)s to %(high)s."
            )
            return message % figures
        before = int(up_to)
    return ""
