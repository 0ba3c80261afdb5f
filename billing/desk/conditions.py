"""One contract's conditions: from the desk's boxes to the query's names, and back."""

from collections.abc import Callable
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from django.http import QueryDict

from billing.desk import dates
from billing.engine.months import Month, label
from billing.query.paid import MOST_BILLS
from plans.parsing import normalise, parse_month

_BILL_BOXES = ("bill_month", "bill_kwh", "bill_yen")
_MonthReader = Callable[[str, date], Month | None]


class BillRow(NamedTuple):
    month: str = ""
    kwh: str = ""
    yen: str = ""


def _bills(boxes: QueryDict) -> list[BillRow]:
    return [BillRow(*row) for row in zip_longest(*map(boxes.getlist, _BILL_BOXES), fillvalue="")]


def bill_rows(boxes: QueryDict) -> list[BillRow]:
    bills = _bills(boxes)
    return bills + [BillRow()] * (MOST_BILLS - len(bills))


def _spelt(text: str, read: _MonthReader, today: date) -> str:
    """What cannot be read stays as typed, for the form to refuse."""
    month = read(text, today)
    return text if month is None else label(month)


def has_unclaimed_prices(boxes: QueryDict) -> bool:
    return not boxes.get("offer_plan") and any(boxes[name] for name in boxes if name.startswith("offer_"))


def without_offer(boxes: QueryDict) -> QueryDict:
    rest = boxes.copy()
    for name in boxes:
        if name.startswith("offer_"):
            del rest[name]
    return rest


def as_query(boxes: QueryDict, today: date) -> QueryDict:
    query = boxes.copy()
    for name in (*_BILL_BOXES, "discount_added"):
        query.pop(name, None)
    if not normalise(start := boxes.get("start", "")).isdecimal():
        query["start"] = _spelt(start, dates.month_ahead, today)
    query["months"] = str(dates.read_stay(months := boxes.get("months", "")) or months)
    query["current_start"] = _spelt(boxes.get("current_start", ""), dates.month_back, today)
    if added := boxes.get("discount_added", "").strip():
        query["current_long_term"] = _spelt(added, dates.month_back, today)
    paid = [
        f"{_spelt(bill.month, dates.month_back, today)}:{bill.kwh}:{bill.yen}"
        for bill in _bills(boxes)
        if "".join(bill).strip()
    ]
    query.setlist("paid", paid)
    if (was := boxes.get("was", "")) and (contract := boxes.get("contract")):
        # The size's box never changes shape here, so a size typed straight after a new kind is for that kind.
        query["was"] = f"{was.rpartition('|')[0]}|{contract}"
    return query


def as_boxes(query: QueryDict) -> QueryDict:
    """For an address, a caller's code or a saved quote."""
    boxes = query.copy()
    paid = [BillRow(*normalise(text).split(":", 2)) for text in boxes.pop("paid", [])]
    for name, cells in zip(_BILL_BOXES, zip(*paid, strict=True), strict=False):
        boxes.setlist(name, list(cells))
    if parse_month(added := boxes.get("current_long_term", "")):
        boxes["discount_added"], boxes["current_long_term"] = added, "1"
    # The desk has no control that would lift this filter, so the plans that it names count as picked.
    boxes.setlist("pick", [*boxes.getlist("pick"), *boxes.pop("plan", [])])
    return boxes
