"""Offers built without the desk's screen, and what is said and printed about them."""

from django.utils import timezone

from billing.catalogue import current_catalogue
from billing.desk import script
from billing.desk.key_terms import further_terms, key_terms
from billing.desk.models import Operator
from billing.desk.offer import Offer
from billing.engine import compare
from billing.engine.risk import Outlook
from billing.query import QueryForm

HOME = {"area": "tokyo", "size": "30", "kwh": "260", "start": "2027-01"}
SHOP = HOME | {"contract": "kva", "size": "10", "kwh": "800", "customer": "corporation", "long_term": "1"}
POWER = SHOP | {"contract": "kw", "size": "7"}
AGENT = {"name": "見本エナジー販売", "role": "agent", "phone": "0120-000-000", "hours": "9:00〜17:00"}
CALLER = script.Caller("見本エナジー販売", "sales-a", outbound=True, quote_number="1234-5678")


def comparison(fields):
    form = QueryForm(fields, catalogue=current_catalogue(), today=timezone.localdate())
    assert form.is_valid(), form.errors
    return compare(current_catalogue(), form.query)


def offer(slug, fields=HOME, *, brand="", operator=None, **changes):
    compared = comparison(fields | changes | {"plan": slug})
    return Offer(
        Outlook(compared), compared.get(slug), brand, Operator(**AGENT | (operator or {})), "sales-a"
    )


def by_page(*offers, caller=CALLER):
    return {page["slug"]: "".join(script.spoken(page, caller)) for page in script.script(offers)}


def said(*offers):
    return "".join(by_page(*offers).values())


def printed(*offers):
    return "".join(text for _label, text in key_terms(offers) + further_terms(offers))
