"""An address for every URL pattern, and what a page's HTML holds."""

import re
from html.parser import HTMLParser

from django.apps import apps
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.urls import get_resolver, resolve

from billing.desk.models import Quote

QUERY = "area=tokyo&size=30&kwh=260"
ONE_PLAN = f"{QUERY}&plan=regulated-tokyo&months=1"
_ARGUMENT = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>")


def _patterns(entries, prefix=""):
    for entry in entries:
        pattern = prefix + str(entry.pattern).strip("^$")
        if hasattr(entry, "url_patterns"):
            yield from _patterns(entry.url_patterns, pattern)
        else:
            yield pattern, entry.callback


def addresses():
    """Pattern to address, filled from the database. A new kind of argument must be given a value here."""
    quote = Quote.objects.earliest("pk")
    usual = {
        "slug": "ecotoku-start",
        "number": quote.number,
        "token": quote.token,
        "name": "rates",
        "extension": "csv",
        "app_label": "plans",
        "url": "nowhere/",
        "content_type_id": ContentType.objects.get_for_model(User).pk,
    }
    found = {}
    for pattern, view in _patterns(get_resolver().url_patterns):
        in_admin = re.match(r"admin/(plans|auth|desk)/(\w+)/", pattern)
        model = apps.get_model(*in_admin.groups()) if in_admin else User
        row = model.objects.order_by("pk").values_list("pk", flat=True).last() or 1
        values = usual | {"object_id": row, "id": row}
        found[pattern] = "/" + _ARGUMENT.sub(
            lambda name, values=values: str(values[name[1] or name[2]]), pattern
        )
        assert resolve(found[pattern]).func is view, f"{found[pattern]} does not reach {pattern}"
    return found


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.words = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words.append(data)

    def fields(self):
        """The names and values of the inputs and lists that a browser would send."""
        fields, select = {}, None
        for tag, attributes in self.elements:
            is_sent = attributes.get("type") not in ("submit", "checkbox", "radio") or "checked" in attributes
            if tag == "select":
                select = attributes.get("name")
            elif tag == "option" and "selected" in attributes:
                fields[select] = attributes["value"]
            elif tag == "input" and "name" in attributes and is_sent:
                fields[attributes["name"]] = attributes.get("value") or ""
        return fields
