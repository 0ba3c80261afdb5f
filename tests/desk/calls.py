"""Staff, and a call made the way a browser makes it: by sending back the form that the desk drew."""

import csv
import io
from html.parser import HTMLParser

from django.contrib.auth.models import Group, User
from django.test import Client
from django.utils.html import strip_tags

from billing.desk.models import Operator, Quote
from billing.desk.reading import Reading

PASSWORD = "kumo-ga-nagareru"
HOUSEHOLD = {"area": "tokyo", "size": "30", "kwh": "260", "start": "2027-01", "pick": "ecotoku-start"}
SHOP = {
    **{"area": "tokyo", "contract": "kva", "size": "10", "kwh": "800", "start": "2027-01"},
    **{"customer": "corporation", "long_term": "1", "pick": "chiiki-business-f"},
}
QUOTED = {"offer_basic": "3000", "offer_energy_price_1": "30", "offer_adjustment": "0"}
POWER = {"contract": "kw", "size": "7", "kwh": "700", "q": "", "pick": "chiiki-power-f", **QUOTED}
POWER_METER = "0300111234567890129999"
DETAILS = {
    "name": "見本 一号",
    "phone": "03-0000-0000",
    "address": "東京都見本区1-2-3",
    "supply_point": "0300111234567890123456",
}
MORE_DETAILS = {
    "furigana": "ミホン イチゴウ",
    "contact_person": "見本 担当",
    "email": "mihon@example.jp",
    "current_supplier": "見本電力",
    "customer_number": "A12-3456",
}


def member(username, group="Sales"):
    user = User.objects.create_user(username, password=PASSWORD)
    if group:
        user.groups.add(Group.objects.get_or_create(name=group)[0])
    return user


def signed_in(username, group="Sales"):
    client = Client()
    client.force_login(member(username, group))
    return client


def set_operator(**fields):
    usual = {"name": "見本エナジー販売", "role": "agent", "phone": "0120-000-000", "hours": "9:00〜17:00"}
    Operator(**usual | fields).save()


class Inputs(HTMLParser):
    """What a browser would send of a page's forms, and the hidden part of it."""

    def __init__(self, response):
        super().__init__()
        self.hidden, self.sent, self._open = {}, {}, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag in ("select", "textarea"):
            self._open = (tag, found["name"])
            self.sent[found["name"]] = [""]
        elif tag == "option" and "selected" in found:
            self.sent[self._open[1]] = [found["value"]]
        elif tag == "input" and "name" in found:
            if found.get("type") == "hidden":
                self.hidden.setdefault(found["name"], []).append(found["value"])
            if found.get("type") not in ("checkbox", "radio") or "checked" in found:
                self.sent.setdefault(found["name"], []).append(
                    found.get("value", "on" * ("checked" in found))
                )

    def handle_data(self, text):
        if self._open and self._open[0] == "textarea":
            self.sent[self._open[1]] = [text.removeprefix("\n")]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


class Tab:
    """A page of the desk, whose form is sent back as it was drawn, with some edits."""

    def __init__(self, client, address):
        self.client, self.address = client, address.partition("?")[0]
        self._take(client.get(address))

    def _take(self, response):
        self.response, self.fields = response, Inputs(response).sent
        return self

    def type(self, **fields):
        return self.send(**fields)

    def send(self, **extra):
        return self._take(self.client.post(self.address, self.fields | {"do": "update"} | extra, follow=True))

    def read_page(self):
        return self.send(do="read")

    def tick_all(self):
        for _page in self.reading.pages:
            if self.reading.unread:
                self.read_page()
        return self

    def save(self, action="save"):
        self.send(do=action)
        return Quote.objects.filter(lead=None).first()

    @property
    def reading(self):
        return self.response.context["reading"]

    @property
    def message(self):
        return self.response.context["message"]

    @property
    def text(self):
        return " ".join(strip_tags(self.response.text).split())


class Call(Tab):
    def __init__(self, client, fields=HOUSEHOLD, **changes):
        self.client, self.address, self.fields = client, "/desk/", {}
        self.type(**fields | changes)

    def tick_all(self):
        """Turns the pages without a request for each."""
        screen, state = self.screen, self.reading.state
        for _page in self.reading.pages:
            reading = Reading(state, str(screen.own_call), screen.snapshots[0], screen.caller, {})
            if reading.unread and reading.tick_page():
                state = reading.state
        return self.type(reading=state)

    def add(self, fields):
        return self.send(do="add").type(**fields)

    @property
    def screen(self):
        return self.response.context["screen"]

    @property
    def snapshot(self):
        return self.screen.in_view

    @property
    def script(self):
        return "".join(line for page in self.reading.pages for line in page.lines)


def exported(client, **search):
    content = client.post("/desk/quotes.csv", search).content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
