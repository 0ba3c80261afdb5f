"""A saved call as the desk's form."""

from collections.abc import Sequence

from django.http import QueryDict
from django.utils import timezone

from billing.desk import conditions, contracts, quotes, saving
from billing.desk.forms import as_typed
from billing.desk.models import Quote
from billing.engine.months import from_label, month_of
from billing.query.form import BOXES


def _boxes(quote: Quote) -> QueryDict:
    if not quote.has_figures:
        return QueryDict()
    query = QueryDict(f"{quote.snapshot['inputs']}&{quote.paid_bills}", mutable=True)
    if from_label(quote.snapshot["start"]) < month_of(timezone.localdate()):
        del query["start"]  # It has passed, so the default takes its place.
    if query.keys().isdisjoint(("kwh", "yen", "paid", *BOXES.values())):
        query["kwh"] = ",".join(map(str, quote.snapshot["usage"]))  # The bills have been erased.
    return conditions.as_boxes(query)


def as_form(saved: Sequence[Quote]) -> QueryDict:
    """With the customer's details but no ticks: a later call is explained afresh."""
    boxes = [_boxes(quote) for quote in saved]
    data = contracts.showing(boxes[0], [contracts.own_part(each) for each in boxes], 0)
    for name, text in as_typed(quotes.details_of(saved)).items():
        data[name] = text
    data["follows"], data["seen"] = saved[0].number, saving.seen(saved)
    return data
