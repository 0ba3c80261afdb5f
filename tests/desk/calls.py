"""Staff, and a call made the way a browser makes it: by sending back the form that the desk drew."""

from html.parser import HTMLParser

from django.contrib.auth.models import Group, User
from django.test import Client

from billing.desk.models import Operator, Quote

PASSWORD = "kumo-ga-nagareru"
HOUSEHOLD = {"area": "tokyo", "size": "30", "kwh": "260", "start": "2027-01", "pick": "ecotoku-start"}
SHOP = {
    **{"area": "tokyo", "contract": "kva", "size": "10", "kwh": "800", "start": "2027-01"},
    **{"customer": "corporation", "long_term": "1", "pick": "chiiki-business-f"},
}
DETAILS = {
    "name": "見本 一号",
    "phone": "03-0000-0000",
    "address": "東京都見本区1-2-3",
    "supply_point": "0300111234567890123456",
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
    def __init__(self, response):
        super().__init__()
        self.hidden, self.boxes = {}, []
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "input" and found.get("type") == "hidden":
            self.hidden.setdefault(found["name"], []).append(found["value"])
        elif tag == "input" and found.get("name") == "tick":
            self.boxes.append(found["value"])


class Call:
    def __init__(self, client, fields=HOUSEHOLD, **changes):
        self.client, self.fields = client, {}
        self.type(**fields | changes)

    def type(self, **fields):
        self.fields |= fields
        return self.send()

    def send(self, **extra):
        self.response = self.client.post("/desk/", self.fields | extra)
        inputs = Inputs(self.response)
        state = ("call", "shown", "ticked_at", "seen", "last_prefix", "last_q", "suggested")
        self.fields |= {name: inputs.hidden[name][0] for name in state if name in inputs.hidden}
        self.boxes = inputs.boxes
        return self

    def tick_all(self):
        return self.type(tick=self.boxes)

    def save(self, action="save"):
        self.send(do=action)
        return Quote.objects.first()

    @property
    def screen(self):
        return self.response.context["screen"]

    @property
    def message(self):
        return self.response.context["message"]

    @property
    def script(self):
        return "".join(text for page in self.screen.snapshot["script"] for text in page["lines"])

    @property
    def skipped(self):
        return {row["item"] for row in self.screen.snapshot["checklist"] if not row["applies"]}
