"""Queries drawn from the API's own OpenAPI document never end in a 500, and answers fit that document."""

import re
from collections import Counter

from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from billing.api import schema, usage
from plans.models import Plan

AWKWARD = [
    *["", " ", "-1", "0", "-0", "0.5", "0.0001", "100000", "99999999", "9" * 400, "1e999", "1e-999", "NaN"],
    *["inf", "２６０", "1,200", "30A", "²", "٣", "\x00", "<b>", "%s", ",", ",,,,,,,,,,,", "1," * 11 + "1"],
    *["2024-04", "2031-12", "0000-00", "9999-12", "2027-13", "0:0,0", "1:", "300:1,120:2,3", "000-0000"],
]
STARTING_POINTS = [
    {"area": "tokyo", "size": "30", "kwh": "260"},
    {"area": "kansai", "kwh": "260"},
    {"area": "okinawa", "yen": "9000", "kwh_month": "8"},
    {"postal_code": "060-0001", "size": "40", "kwh": "300", "current_basic": "900", "current_energy": "31.5"},
    {"area": "chugoku", "contract": "kw", "size": "0.5", "kwh": "90", "customer": "sole_proprietor"},
    {"area": "kyushu", "contract": "kva", "size": "8", "kwh": "900", "customer": "corporation"},
]


def values_for(parameter, slugs):
    """The words and numbers in its description, which are mostly valid, and much that is not."""
    described = re.findall(r"[a-z_]{3,}|[0-9](?:[0-9:.,-]*[0-9])?", parameter["description"])
    likely = slugs if "slug" in parameter["description"] else described
    value = st.one_of(
        st.sampled_from(likely),
        st.sampled_from(AWKWARD),
        st.integers(0, 130).map(str),
        st.text(max_size=12),
    )
    return st.lists(value, max_size=3) if parameter["schema"]["type"] == "array" else value


def test_no_query_breaks_the_comparison(client, shipped):
    operation = client.get("/api/v1/openapi.json").json()["paths"]["/api/v1/compare"]["get"]
    slugs = list(Plan.objects.order_by("slug").values_list("slug", flat=True))
    change = st.one_of(
        st.tuples(st.just(parameter["name"]), values_for(parameter, slugs))
        for parameter in operation["parameters"]
    )
    offer = st.fixed_dictionaries(
        {"offer_plan": st.sampled_from(slugs), "offer_basic": st.just("800"), "offer_energy": st.just("27")}
    )
    statuses = Counter()

    @settings(max_examples=600)
    @given(st.sampled_from(STARTING_POINTS), st.just({}) | offer, st.lists(change, min_size=1, max_size=3))
    def run(start, offered, changes):
        response = client.get("/api/v1/compare", start | offered | dict(changes))
        statuses[response.status_code] += 1
        assert str(response.status_code) in operation["responses"]
        (schema.Answer if response.status_code == 200 else schema.Errors).model_validate(response.json())

    run()
    assert min(statuses[200], statuses[422]) >= 50, statuses


def test_no_upload_breaks_the_usage_reader(client):
    operation = client.get("/api/v1/openapi.json").json()["paths"]["/api/v1/usage"]["post"]
    fields = operation["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"]
    options = st.dictionaries(st.sampled_from(sorted(fields.keys() - {"file"})), st.sampled_from(AWKWARD))
    good = "年月,使用量(kWh)\n2026/07,310\n2026/08,402.5\n2026/09,288\n"
    edited = st.builds(
        lambda at, text, encoding: (good[:at] + text + good[at:]).encode(encoding, "replace"),
        st.integers(0, len(good)),
        st.sampled_from(AWKWARD),
        st.sampled_from(["utf-8", "cp932", "utf-16"]),
    )
    junk = st.builds(bytes.__add__, st.sampled_from([b"", b"PK\x03\x04", b"%PDF", b"\xff\xfe"]), st.binary())
    statuses = Counter()

    @settings(max_examples=300)
    @given(st.lists(edited | junk, max_size=2), st.just({}) | options)
    def run(contents, chosen):
        files = [SimpleUploadedFile("usage.csv", content) for content in contents]
        response = client.post("/api/v1/usage", {"file": files, **chosen})
        statuses[response.status_code] += 1
        assert str(response.status_code) in operation["responses"]
        (usage.Readings if response.status_code == 200 else usage.UsageErrors).model_validate(response.json())

    run()
    assert min(statuses[200], statuses[422]) >= 10, statuses
