import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from billing.api import schema
from billing.query.inputs import QueryFields
from plans.models import Plan

pytestmark = pytest.mark.usefixtures("shipped")

COMPARE = "/api/v1/compare"
TOKYO = {"area": "tokyo", "size": 30, "kwh": 260}
BUSINESS = {"contract": "kva", "size": 10, "customer": "corporation", "long_term": 1}
TYPED = {"current_basic": 900, "current_energy": 30, "offer_basic": 800, "offer_energy": 25}


def plans_in(response):
    return {plan["slug"]: plan for plan in response.json()["plans"]}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"postal_code": "150-0002", "kwh": "", "yen": 9000, "kwh_month": 8},
        BUSINESS | {"months": 120, "add_ons": "all", "payment": "konbini", "paper": 1},
        BUSINESS | {"area": "kansai"},
        {"area": "okinawa", "size": "", "kwh": 0},
        TYPED | {"offer_plan": "chiiki-simple-f", "offer_adjustment": 2},
    ],
)
def test_an_answer_has_exactly_the_fields_and_types_of_its_schema(client, changes):
    response = client.get(COMPARE, TOKYO | changes | {"detail": 1})
    assert schema.Answer.model_validate_json(response.content, strict=True).model_dump() == response.json()


def test_the_openapi_document_names_every_field_of_the_query(client):
    parameters = client.get("/api/v1/openapi.json").json()["paths"][COMPARE]["get"]["parameters"]
    assert {each["name"] for each in parameters} == {*QueryFields.base_fields, "lang"}


def test_the_openapi_page_loads_nothing_from_elsewhere(client):
    response = client.get("/api/v1/docs")
    assert response.status_code == 200
    assert "/api/v1/openapi.json" in response.text
    assert 'src="http' not in response.text and 'href="http' not in response.text


def test_every_plan_is_either_priced_or_refused_with_a_reason(client):
    answer = client.get(COMPARE, TOKYO).json()
    listed = [each["slug"] for each in answer["plans"] + answer["unavailable"]]
    assert sorted(listed) == sorted(Plan.objects.values_list("slug", flat=True))
    reasons = {each["slug"]: each["reason"] for each in answer["unavailable"] if each["message"]}
    refused = [reasons[slug] for slug in ("regulated-kansai", "otoku-power", "otoku-smart")]
    assert refused == ["area", "supply", "audience"]


def test_bills_begin_the_month_after_a_start_of_next_month(client):
    answer = client.get(COMPARE, TOKYO | {"kwh": "1,2,3,4,5,6,7,8,9,10,11,12", "months": 2}).json()
    assert (answer["months"], answer["kwh"]) == (["2027-02", "2027-03"], [2, 3])


def test_next_month_is_by_tokyos_clock(client, clock):
    clock.move_to("2026-12-31T15:30:00+00:00")
    assert client.get(COMPARE, TOKYO).json()["months"][0] == "2027-03"


def test_plan_may_be_repeated(client):
    plans = plans_in(client.get(COMPARE, TOKYO | {"plan": ["ecotoku-simple", "regulated-tokyo"]}))
    standings = [(slug, plan["rank"], plan["saving"]) for slug, plan in plans.items()]
    assert standings == [("regulated-tokyo", 1, 0), ("ecotoku-simple", 2, 330951 - 476967)]
    assert "lines" not in plans["regulated-tokyo"]


def test_a_line_keeps_a_third_decimal_that_halving_gives(client):
    query = TOKYO | {"kwh": 0, "start": "2026-01", "months": 1, "detail": 1}
    assert plans_in(client.get(COMPARE, query))["regulated-tokyo"]["lines"] == [{"basic": "467.625"}]


def test_a_figure_that_rests_on_weak_data_says_so(client):
    plans = plans_in(client.get(COMPARE, TOKYO | {"area": "hokkaido"}))
    codes = {slug: {notice["code"] for notice in plan["notices"]} for slug, plan in plans.items()}
    assert {"outdated", "no_cap"} <= codes["ecotoku-simple"]
    assert "doubtful" in codes["ecotoku-digital"] - codes["ecotoku-simple"]
    assert not {"outdated", "no_cap"} & codes["regulated-hokkaido"]


def test_a_bad_query_gets_422_with_every_field_at_fault(client):
    response = client.get(COMPARE, TOKYO | {"size": 25, "kwh": "NaN", "months": "1e999", "lang": "en"})
    errors = response.json()["errors"]
    assert (response.status_code, set(errors)) == (422, {"size", "kwh", "months"})
    assert errors["size"] == ["Choose 10, 15, 20, 30, 40, 50 or 60 A."]


def test_an_empty_query_asks_for_place_and_usage(client):
    assert set(client.get(COMPARE).json()["errors"]) == {"area", "kwh"}


def test_usage_files_need_no_csrf_token():
    files = [
        SimpleUploadedFile("u.csv", f"年月,使用量(kWh)\n2026/{row}\n".encode())
        for row in ("09,260", "10,240")
    ]
    response = Client(enforce_csrf_checks=True).post("/api/v1/usage", {"file": files})
    assert response.json()["months"] == {"2026-09": 260, "2026-10": 240}


@pytest.mark.parametrize("contents", [[], [b"%PDF-1.7"]])
def test_no_file_or_an_unreadable_one_gets_422(client, contents):
    response = client.post("/api/v1/usage", {"file": [SimpleUploadedFile("u", each) for each in contents]})
    assert (response.status_code, list(response.json()["errors"])) == (422, ["file"])
