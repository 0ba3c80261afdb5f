"""Every URL pattern, as a stranger and in each role. A new route is for superusers until listed here."""

import re

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from tests.config.killing import all_data
from tests.config.pages import QUERY, addresses
from tests.desk.calls import DETAILS, Call, set_operator, signed_in

# Groups, and whether the account is marked as staff. The quote on file is sales-a's.
ROLES = {
    "stranger": None,
    "no-role": ([], False),
    "staff-without-role": ([], True),
    "sales-a": (["Sales"], False),
    "sales-b": (["Sales"], True),
    "manager": (["Sales manager"], False),
    "rate-admin": (["Rate admin"], True),
    "superuser": ([], True),
}
EVERYONE = set(ROLES)
STAFF = {"staff-without-role", "sales-b", "rate-admin"}
SEE_THE_CUSTOMER = {"sales-a", "manager", "superuser"}
OPEN_TO = {
    r"|favicon\.ico|method/|plans/|plans/<slug:slug>/|bills/<slug:slug>/|compare\.csv|usage/|code/": EVERYONE,
    r"side-by-side/|current/.*": EVERYONE,
    r"side-by-side/": EVERYONE,
    r"api/v1/(|docs|openapi\.json|compare|usage)|q/<slug:token>/": EVERYONE,
    r"(admin|desk)/log(in|out)/": EVERYONE,
    r"desk/(|password/|quotes/|quotes\.csv)": {"sales-a", "sales-b", "manager"},
    r"desk/quotes/<slug:number>/.*": {"sales-a", "manager"},
    r"admin/(|jsi18n/|password_change/(done/)?)": STAFF,
    r"admin/(plans/.*|monthly/|paste/|new/|sheets/.*|upgrade/|\(\?P<app_label>.*)": {"rate-admin"},
}
# Closed even to those above: they need arguments, lead nowhere, or would alter the history.
NOT_PAGES = (
    r"api/v1/|admin/(autocomplete/|r/.*|\(\?P<url>.*)|admin/plans/changeset/(add|.*/delete)/"
    r"|admin/(desk/operator|plans/setting)/(add|.*/delete)/|current/.*\.ics"
)
# It redirects to the row's change page, which has its own guard.
REDIRECT_ONLY = r"admin/\w+/\w+/<path:object_id>/"
WITHOUT_CSRF_TOKEN = {"usage/", "api/v1/usage", "api/v1/compare"}  # They write nothing.


@pytest.fixture
def routes(shipped):
    set_operator()
    Call(signed_in("sales-a"), **DETAILS).save()
    return addresses()


def account(role):
    if ROLES[role] is None:
        return None
    groups, is_staff = ROLES[role]
    flags = {"is_staff": is_staff, "is_superuser": role == "superuser"}
    user, _created = User.objects.update_or_create(username=role, defaults=flags)
    user.groups.set([Group.objects.get(name=name) for name in groups])
    return user


def is_open_to(role, pattern):
    listed = (roles for patterns, roles in OPEN_TO.items() if re.fullmatch(patterns, pattern))
    return role == "superuser" or role in next(listed, ())


def is_refusal(response):
    return response.status_code in (403, 404) or "/login/?next=" in response.get("Location", "")


@pytest.mark.parametrize("role", ROLES)
def test_each_route_opens_only_to_its_roles_and_shows_a_customer_only_to_theirs(routes, client, role):
    if user := account(role):
        client.force_login(user)
    before, wrong = all_data(), []
    for pattern, address in routes.items():
        response = client.get(address)
        content = response.getvalue()
        if role not in SEE_THE_CUSTOMER and any(detail.encode() in content for detail in DETAILS.values()):
            wrong.append(f"{pattern} shows the customer")
        if re.fullmatch(REDIRECT_ONLY, pattern):
            assert response.status_code == 302
        elif not is_open_to(role, pattern):
            answers = [
                client.get(f"{address}?{QUERY}"),
                response,
                client.post(address, {"post": "yes"}),
            ]
            if not all(is_refusal(answer) or answer.status_code == 405 for answer in answers):
                wrong.append(f"{pattern} is open")
        elif is_refusal(response) and not re.fullmatch(NOT_PAGES, pattern):
            wrong.append(f"{pattern} is closed")
    assert wrong == []
    assert all_data() == before


def test_every_write_needs_a_csrf_token(routes):
    client = Client(enforce_csrf_checks=True)
    client.force_login(account("superuser"))
    unguarded = {pattern for pattern, address in routes.items() if client.post(address).status_code != 403}
    assert unguarded == WITHOUT_CSRF_TOKEN
