"""Uses the admin as a browser would: opens a page, and submits its form with some fields changed."""

import re
from html import unescape
from html.parser import HTMLParser

from django.contrib.auth.models import Group, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from billing.engine.months import label
from plans.models.roles import RATE_ADMIN


def rate_admin_user(name="rates-a"):
    user, _created = User.objects.get_or_create(username=name)
    user.groups.add(Group.objects.get(name=RATE_ADMIN))
    return user


class _Fields(HTMLParser):
    """The values that the page's posting forms would send, and those of its unticked boxes."""

    def __init__(self, html):
        super().__init__()
        self.values, self.unticked = {}, {}
        self._posts = False
        self._select = self._textarea = None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, kind = given.get("name"), given.get("type")
        if tag == "form":
            self._posts = given.get("method") == "post" and given.get("id") != "logout-form"
        elif not self._posts or "__prefix__" in (name or ""):
            self._select = None if tag == "select" else self._select
        elif tag == "input" and name and kind not in ("submit", "file"):
            sent = self.unticked if kind in ("checkbox", "radio") and "checked" not in given else self.values
            sent.setdefault(name, []).append(given.get("value", "on" if kind == "checkbox" else ""))
        elif tag == "select":
            self._select = name
        elif tag == "option" and self._select and "selected" in given:
            self.values.setdefault(self._select, []).append(given["value"])
        elif tag == "textarea":
            self._textarea = name

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea], self._textarea = [data.removeprefix("\n")], None


class RateAdmin:
    def __init__(self, name="rates-a"):
        self.client = Client()
        self.client.force_login(rate_admin_user(name))

    def _show(self, response, path):
        assert response.status_code == 200
        self.path = response.redirect_chain[-1][0] if response.redirect_chain else path
        self.context, self.html = response.context, response.content.decode()
        self.text = unescape(re.sub(r"<[^>]+>", " ", self.html))
        self.fields = _Fields(self.html)
        return self

    def open(self, path):
        return self._show(self.client.get(path, follow=True), path)

    def edit(self, row):
        return self.open(f"/admin/plans/{row._meta.model_name}/{row.pk}/change/")

    def value(self, name):
        return self.fields.values[name][0]

    def submit(self, changes=None, **more):
        data = self.fields.values | (changes or {}) | more
        data = {name: value for name, value in data.items() if value is not None}
        return self._show(self.client.post(self.path, data, follow=True), self.path)

    def upload(self, *contents, **more):
        files = [content.encode() if isinstance(content, str) else content for content in contents]
        return self.submit(
            files=[SimpleUploadedFile(f"sheet{n}.csv", f) for n, f in enumerate(files, 1)], **more
        )

    @property
    def asks_for_tick(self):
        return "_reviewed" in self.fields.unticked

    def confirm(self, tick=False, **more):
        assert 'name="_confirm"' in self.html
        ticked = {"_reviewed": self.fields.unticked["_reviewed"]} if tick else {}
        return self.submit(ticked, _confirm="1", **more)

    @property
    def errors(self):
        return self.context["adminform"].form.errors

    def act(self, action, rows):
        self.open(f"/admin/plans/{rows[0]._meta.model_name}/")
        return self.submit(action=action, _selected_action=[row.pk for row in rows], index="0")

    def mend(self, row, **typed):
        return self.edit(row).submit(typed, intent="mend")

    def delete(self, row):
        return self.open(f"/admin/plans/{row._meta.model_name}/{row.pk}/delete/").submit()

    @property
    def alerts(self):
        """The words in the box with the tick."""
        return " ".join(alert.text for alert in self.context["review"].alerts)

    def differences(self, plan, start="2027-01"):
        """What the plan's total gains, by the customer's area, size and kWh."""
        return {
            (visit.query.area, visit.query.size, visit.query.kwh[0]): total.difference
            for visit in self.context["review"].effects.visits
            for total in visit.totals
            if total.plan.slug == plan and label(visit.query.start) == start
        }
