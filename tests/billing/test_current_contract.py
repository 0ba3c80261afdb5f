"""What a customer says of their own contract, through the API. Today is 2026-12-21."""

from datetime import UTC, datetime

import pytest

pytestmark = pytest.mark.usefixtures("shipped")

PLACE = {"area": "tokyo", "size": "30", "lang": "en"}
SIGNED = {"current_plan": "otoku-simple-plus", "current_start": "2024-08"}
SHOP = {"contract": "kva", "size": "10", "kwh": "900", "customer": "corporation"}
DISCOUNTED = {"current_plan": "chiiki-business-f", "current_start": "2025-04", "current_long_term": "1"}
BILL = {"paid": "2026-09:300:14000"}
MISSED = SIGNED | {"current_start": "2024-01", "reading_day": "1"}
TYPED = {"current_basic": "3000", "current_energy": "30"}


@pytest.fixture
def ask(client):
    return lambda **query: client.get("/api/v1/compare", PLACE | query).json()


@pytest.mark.parametrize(
    ("query", "field", "cause"),
    [
        ({"paid": "2027-01:300:11000"}, "paid", "has not come yet"),
        ({"paid": "2024-04:300:11000"}, "paid", "older than our prices"),
        (SIGNED | {"paid": "2024-08:300:11000"}, "paid", "before this contract"),
        ({"paid": ["2026-09:300:11000", "令和8年9月:310:12000"]}, "paid", "two bills for September 2026"),
        ({"paid": "2026-09:14830:412"}, "paid", "swapped"),
        ({"paid": "2026-09:412:148300"}, "paid", "slipped digit"),
        ({"paid": "2026-09:129:5000", "kwh": "260"}, "paid", "under half"),
        ({"paid": "2026-09:0:600"}, "paid", "too small"),
        ({"paid": "2026-09:412"}, "paid", "month, kWh and yen"),
        ({"paid": "100%s:412:14830"}, "paid", "“100%s” is not a month"),
        ({"paid": [f"{2025 + n // 12}-{n % 12 + 1}:300:11000" for n in range(13)]}, "paid", "twelve"),
        (SHOP | {"area": "kansai", "paid": "2026-09:900:30000"}, "paid", "no prices"),
        ({"kwh": "260", "current_plan": "nothing"}, "current_plan", "No plan is called"),
        ({"kwh": "260", "current_plan": "otoku-power"}, "current_plan", "type of contract"),
        ({"kwh": "260", "current_plan": "otoku-simple-plus"}, "current_start", "count from it"),
        (SIGNED | {"kwh": "260", "current_start": "2027-01"}, "current_start", "to December 2026"),
        (SIGNED | {"kwh": "260", "current_start": "2016-03"}, "current_start", "from April 2016"),
        (SIGNED | {"kwh": "260", "current_long_term": "1"}, "current_long_term", "has no long-term discount"),
        (SHOP | DISCOUNTED | {"customer": "household"}, "current_long_term", "only for"),
        (SHOP | DISCOUNTED | {"current_start": "2024-05"}, "current_long_term", "not on offer in May 2024"),
        (SHOP | DISCOUNTED | {"current_long_term": "2025-03"}, "current_long_term", "from April 2025"),
        (SHOP | DISCOUNTED | {"current_long_term": "2"}, "current_long_term", "0, 1, or the month"),
    ],
)
def test_a_slip_is_refused_on_its_field_with_the_cause(ask, query, field, cause):
    errors = ask(**query)["errors"]
    assert list(errors) == [field]
    assert cause in errors[field][0]


@pytest.mark.parametrize("typed", ["令和8年9月:412kWh:16,800円", "２０２６/９：４１２：１６８００"])
def test_a_bill_is_read_as_people_type_it(ask, typed):
    assert ask(paid=typed, kwh="260")["margin"] == "9.70"


def test_bills_are_the_usage_and_the_latest_of_a_month_counts(ask):
    usage = ask(paid=["2026-09:412:16800", "2025-09:380:14000"])["usage"]
    assert (usage["kwh"][8], len(usage["estimated"])) == (412, 11)


def test_a_plan_without_a_term_needs_no_start(ask):
    assert ask(kwh="260", current_plan="ecotoku-simple")["leaving"]["notice_by"] == "2026-12-26"


@pytest.mark.parametrize(
    ("query", "phrases"),
    [
        ({"kwh": "260"}, ["超TERASELプラン", "従量電灯B", "3 years", "¥10,782"]),
        ({"kwh": "260", "area": "kyushu"}, ["¥8,826 less", "¥26,592 more"]),
        ({"kwh": "260", "area": "kansai", "size": ""}, ["Stay with", "plans that we can price in full"]),
        (SHOP | {"area": "kansai"}, ["cannot say", "unit prices printed on your own bill"]),
        (
            {"kwh": "260", "paid": "2026-09:412:16800"},
            ["about ¥100,000", "1 bill", "other seasons", "no exit fee"],
        ),
        (
            SIGNED | {"kwh": "260", "paid": ["2026-04:300:11900", "2026-05:240:10400"]},
            ["Wait until July 2027", "Waiting gains", "June 25, 2027"],
        ),
        (
            SIGNED | {"kwh": "260", "current_start": "2025-06", "paid": "2026-09:300:16900"},
            ["¥13,650, which pays for itself in"],
        ),
        ({"kwh": "260", "current_plan": "ecotoku-simple"}, ["for your current plan may be outdated"]),
        ({"kwh": "260", "current_exit_fee": "20000"}, ["less than", "exit fee is in every total"]),
        ({"current_plan": "epark-standard", "current_start": "2021-01"} | BILL, ["on one reading"]),
        (SHOP | SIGNED | TYPED | {"area": "kansai"}, ["Leave the plan's name out"]),
        (MISSED | BILL, ["in February 2027", "The table is for switching in January 2027"]),
        (MISSED | {"paid": "2026-09:300:13500", "months": "4"}, ["Stay with", "too late for notice"]),
        (SHOP | SIGNED | TYPED, ["Enter a recent bill in place"]),
    ],
)
def test_the_verdict_says_what_it_rests_on(ask, query, phrases):
    message = ask(**query)["verdict"]["message"]
    assert [phrase for phrase in phrases if phrase not in message] == [], message


def test_a_fee_that_bars_no_rank_is_not_given_as_why_we_cannot_say(ask):
    message = ask(**SHOP | SIGNED | TYPED, payment="konbini")["verdict"]["message"]
    assert message == ask(**SHOP | SIGNED | TYPED)["verdict"]["message"]


def test_a_clawback_on_stand_in_prices_is_told_as_an_estimate(ask):
    message = ask(**SHOP | DISCOUNTED, start="2027-02")["leaving"]["message"]
    assert "about ¥47,210" in message and "12 months' basic charge" in message


def test_an_unknown_clawback_is_told_in_words(ask):
    assert (
        "¥9,800 and 12 months' basic charge" in ask(**SHOP | DISCOUNTED, area="kansai")["leaving"]["message"]
    )


def test_an_unknown_cancellation_fee_is_not_said_to_be_due(ask):
    message = ask(kwh="260", current_plan="tokyogas-basic")["leaving"]["message"]
    assert message == "We do not know whether leaving in January 2027 has a cancellation fee."
    discounted = SHOP | DISCOUNTED | {"current_plan": "ecolog-standard"}
    assert "Either way you pay back about ¥37,410." in ask(**discounted)["leaving"]["message"]


@pytest.mark.parametrize(("since", "is_doubtful"), [("2021-01", True), ("2021-02", False)])
def test_a_free_month_that_rests_on_one_reading_is_marked(ask, since, is_doubtful):
    """February 2027 is contract month 74, or 73."""
    leaving = ask(kwh="260", current_plan="epark-standard", current_start=since)["leaving"]
    assert (leaving["next_free"], "on one reading" in leaving["message"]) == ("2027-02", is_doubtful)


def test_a_bill_in_yen_from_before_the_plans_earliest_table_is_priced_by_it(ask):
    margin = ask(current_plan="terasel-cho", paid="2026-05:240:8000")["margin"]
    bill = 8000 - round(240 * float(margin))
    assert ask(current_plan="terasel-cho", yen=bill, kwh_month="5")["usage"]["found_kwh"] == 240


def test_an_exit_fee_that_the_baseline_bears_too_is_not_paid_back(ask):
    verdict = ask(kwh="260", current_exit_fee="2000")["verdict"]
    assert (verdict["saving"], verdict["payback_months"]) == (10782, None)


@pytest.mark.parametrize(("yen", "said"), [(7393, "agree with"), (7873, "¥480 (¥2.00 a kWh) more")])
def test_bills_are_checked_against_known_prices(ask, yen, said):
    (notice,) = ask(current_plan="terasel-cho", paid=f"2026-10:240:{yen}")["notices"]
    assert notice["code"] == "bill_check" and said in notice["message"]


def test_stale_figures_and_a_past_start_are_said(ask, clock):
    assert ask(kwh="260")["notices"] == []
    clock.move_to(datetime(2028, 3, 1, tzinfo=UTC))
    told = {notice["code"]: notice["message"] for notice in ask(kwh="260", start="2028-02")["notices"]}
    assert "October 2026" in told["stale_jepx"] and "January 2027" in told["stale_fuel_prices"]
    assert "February 2028" in told["past_start"]


def test_the_standard_customers_get_21_switches_19_stays_and_9_unknowns(ask):
    east, west = (
        ["hokkaido", "tohoku", "tokyo", "chubu", "hokuriku", "kyushu"],
        ["kansai", "chugoku", "shikoku"],
    )
    homes = [("20", "150"), ("30", "260"), ("50", "500")]
    queries = [{"area": area, "size": size, "kwh": kwh} for area in east for size, kwh in homes]
    queries += [{"area": area, "size": "", "kwh": kwh} for area in (*west, "okinawa") for _size, kwh in homes]
    queries += [SHOP | {"area": area} for area in east + west]
    queries += [
        SHOP | {"area": area, "contract": "kw", "size": "7", "kwh": "700"}
        for area in (*east, *west, "okinawa")
    ]
    kinds = [ask(**query)["verdict"]["kind"] for query in queries]
    assert [kinds.count(kind) for kind in ("switch", "stay", "unknown")] == [21, 19, 9]
