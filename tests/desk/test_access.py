import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from billing.desk.models import Operator, Quote
from tests.desk.calls import DETAILS, PASSWORD, Call, Inputs, signed_in

SHARED = [
    ("get", "/desk/"),
    ("get", "/desk/quotes/"),
    ("get", "/desk/quotes.csv"),
    ("get", "/desk/password/"),
]
OWNED = [("get", ""), ("post", ""), ("get", "summary/"), ("post", "price-again/"), ("post", "link/")]


def answers(client, routes, prefix=""):
    return [getattr(client, method)(prefix + path) for method, path in routes]


def statuses(*arguments):
    return [response.status_code for response in answers(*arguments)]


@pytest.fixture
def quote(sales):
    return Call(sales, **DETAILS).save()


def test_both_groups_exist_and_carry_no_permissions(db):
    groups = Group.objects.filter(name__in=["Sales", "Sales manager"])
    assert [group.permissions.count() for group in groups] == [0, 0]


def test_a_stranger_is_asked_to_sign_in_on_every_route(quote, client):
    for response in answers(client, SHARED) + answers(client, OWNED, quote.get_absolute_url()):
        assert response.status_code == 403 or response.url.startswith("/desk/login/?next=")
        assert DETAILS["name"] not in response.text
    assert Quote.objects.get().name == DETAILS["name"]


def test_an_account_in_neither_group_is_refused_on_every_route(quote):
    outsider = signed_in("rates-a", group=None)
    assert set(statuses(outsider, SHARED) + statuses(outsider, OWNED, quote.get_absolute_url())) == {403}


def test_another_salesperson_cannot_reach_list_or_export_the_quote(quote):
    other = signed_in("sales-b")
    assert set(statuses(other, OWNED, quote.get_absolute_url())) == {404}
    for response in answers(other, SHARED):
        assert response.status_code == 200 and str(quote) not in response.text


def test_a_colleagues_number_says_whom_to_ask_and_nothing_of_the_customer(quote):
    other = signed_in("sales-b")
    for response in (
        other.post("/desk/", {"do": "open", "code": str(quote)}),
        other.post("/desk/quotes/", {"number": str(quote)}),
        other.get(quote.get_absolute_url()),
    ):
        assert f"見積{quote}の担当はsales-aです" in response.text
        assert not any(text in response.text for text in (*DETAILS.values(), "462,912"))
    for response in (
        other.get("/desk/", {"quote": quote.number}),
        other.post("/desk/", {"follows": quote.number}),
    ):
        assert DETAILS["name"] not in response.text and response.context["screen"].followed is None


def test_another_salesperson_cannot_overwrite_a_quote_by_sending_its_call(sales):
    call = Call(sales, **DETAILS)
    first = call.save()
    call.client = signed_in("sales-b")
    call.type(name="見本 二号").save()
    first.refresh_from_db()
    assert (Quote.objects.count(), first.name) == (2, DETAILS["name"])


def test_a_manager_reaches_lists_and_exports_every_quote(quote):
    manager = signed_in("manager-a", "Sales manager")
    assert str(quote) in manager.get("/desk/quotes/").text
    assert str(quote) in manager.get("/desk/quotes.csv").text
    assert statuses(manager, OWNED, quote.get_absolute_url()) == [200, 302, 200, 302, 302]


def test_sales_staff_cannot_open_the_rates_even_if_marked_as_staff(sales):
    assert sales.get("/admin/plans/ratetable/").status_code == 302
    User.objects.update(is_staff=True)
    assert sales.get("/admin/plans/ratetable/").status_code == 403


def test_sales_staff_change_their_own_password(sales):
    new = "yama-no-mukou-no-sora"
    sales.post("/desk/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    assert User.objects.get().check_password(new)


def test_a_form_sent_after_the_login_expired_comes_back_after_signing_in(sales):
    call, client = Call(sales, **DETAILS), Client()
    asked = Inputs(client.post("/desk/", call.fields | {"do": "save"}))
    resumed = client.post("/desk/login/", asked.hidden | {"username": "sales-a", "password": PASSWORD})
    client.post(resumed.context["action"], Inputs(resumed).hidden)
    assert Quote.objects.get().name == DETAILS["name"]


def test_an_admin_sets_the_one_operator(admin_client):
    fields = {"name": "見本電力", "role": "seller", "retention_days": 90, "link_days": 7}
    assert admin_client.post("/admin/desk/operator/add/", fields).status_code == 302
    assert Operator.current().name == "見本電力"
    assert admin_client.get("/admin/desk/operator/add/").status_code == 403
