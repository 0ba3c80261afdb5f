from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.catalogue import current_catalogue
from billing.engine.catalogue import Tier
from billing.engine.months import label
from billing.query import QueryForm

TOKYO = {"area": "tokyo", "size": "30", "kwh": "260"}
CURRENT = {"current_basic": "900", "current_energy": "31.5"}


@pytest.fixture
def ask(shipped):
    catalogue = current_catalogue()

    def ask(**changes):
        form = QueryForm(TOKYO | changes, catalogue=catalogue, today=date(2026, 12, 21))
        with translation.override("en"):
            form.is_valid()
        return form

    return ask


def test_three_answers_are_enough(ask):
    query = ask().query
    assert (query.contract, query.size, query.kwh) == ("ampere", 30, (260,) * 12)
    assert (label(query.start), query.months, query.reading_day) == ("2027-01", 36, 15)
    choices = (query.customer, query.add_ons, query.payment, query.scenario)
    assert choices == ("household", "bundled", "card", "recent")
    assert not (query.long_term or query.paper or query.waived or query.plans)


@pytest.mark.parametrize(
    ("typed", "field", "value"),
    [
        ({"kwh": "２６０"}, "kwh", (260,) * 12),
        ({"kwh": "1,200"}, "kwh", (1200,) * 12),
        ({"kwh": " 260 ｋＷｈ"}, "kwh", (260,) * 12),
        ({"kwh": "260.5"}, "kwh", (261,) * 12),
        ({"kwh": "0"}, "kwh", (0,) * 12),
        ({"kwh": "100,000"}, "kwh", (100_000,) * 12),
        ({"kwh": ",".join(map(str, range(101, 113)))}, "kwh", tuple(range(101, 113))),
        ({"kwh": "\t".join(["1,200"] * 12)}, "kwh", (1200,) * 12),
        ({"kwh": "，".join(["２６０"] * 12)}, "kwh", (260,) * 12),
        ({"size": "３０Ａ"}, "size", 30),
        ({"contract": "kva", "size": "6kVA"}, "size", 6),
        ({"contract": "kva", "size": "49"}, "size", 49),
        ({"contract": "kw", "size": "0.50 kW"}, "size", Decimal("0.5")),
        ({"area": "kansai", "size": ""}, "contract", "minimum"),
        ({"area": "Tokyo"}, "area", "tokyo"),
        ({"months": "１２０か月"}, "months", 120),
        ({"months": "1"}, "months", 1),
        ({"reading_day": "28日"}, "reading_day", 28),
        ({"long_term": "1"}, "long_term", True),
        ({"long_term": "0"}, "long_term", False),
    ],
)
def test_what_people_type_is_read_as_meant(ask, typed, field, value):
    assert getattr(ask(**typed).query, field) == value


@pytest.mark.parametrize("start", ["2024-04", "2031-12"])
def test_a_start_runs_from_april_2024_to_five_years_ahead(ask, start):
    assert label(ask(start=start).query.start) == start


@pytest.mark.parametrize(
    ("field", "values"),
    [
        ("kwh", ["", "NaN", "inf", "1e999", "-1", "100001", "260円", "9" * 500, "," * 11]),
        ("kwh", [",".join(["260"] * count) for count in (2, 11, 13)]),
        ("size", ["", "0", "25", "70", "30.5", "30kVA", "NaN"]),
        ("months", ["0", "121", "1.5", "1e2"]),
        ("start", ["2024-03", "2032-01", "2027-13", "soon"]),
        ("reading_day", ["0", "29"]),
        ("kwh_month", ["0", "13"]),
        ("area", ["", "osaka"]),
        ("contract", ["minimum", "gas"]),
        ("postal_code", ["150-000", "000-0000", "abc"]),
        *((name, ["other"]) for name in ("customer", "payment", "add_ons", "scenario", "plan", "paper")),
    ],
)
def test_a_bad_value_gets_a_message_on_its_own_field(ask, field, values):
    assert {value: list(ask(**{field: value}).errors) for value in values} == {
        each: [field] for each in values
    }


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"area": "kansai", "contract": "ampere"}, "contract"),
        ({"area": "kansai", "size": "30A"}, "size"),
        ({"area": "kansai", "size": "10"}, "size"),
        ({"area": "okinawa", "contract": "kva", "size": "10"}, "contract"),
        ({"contract": "kva", "size": "5"}, "size"),
        ({"contract": "kva", "size": "50"}, "size"),
        ({"contract": "kw", "size": "1.5"}, "size"),
        ({"postal_code": "060-0001"}, "area"),
        ({"kwh": "", "yen": "9000"}, "kwh_month"),
        ({"kwh": "", "yen": "9999999", "kwh_month": "8"}, "yen"),
        ({"kwh": "", "yen": "9000", "kwh_month": "8", "area": "kyushu", "contract": "kw"}, "yen"),
        ({"current_basic": "900"}, "current_energy"),
        ({"current_energy": "30"}, "current_basic"),
        (CURRENT | {"current_adjustment": "NaN"}, "current_adjustment"),
        (CURRENT | {"current_exit_fee": "-1"}, "current_exit_fee"),
        ({"offer_basic": "900", "offer_energy": "30"}, "offer_plan"),
    ],
)
def test_values_that_do_not_go_together_get_one_message(ask, typed, field):
    assert list(ask(**typed).errors) == [field]


def test_eleven_values_are_counted_in_the_message(ask):
    assert "11" in ask(kwh=",".join(["260"] * 11)).messages["kwh"][0]


def test_one_bill_is_filled_out_by_season(ask):
    usage = ask(kwh="300", kwh_month="8").usage
    # Tokyo's indices: January 1.402, June 0.736, August 1.134.
    assert (usage.kwh[0], usage.kwh[5], usage.kwh[7]) == (371, 195, 300)
    assert usage.estimated == (1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12)


def test_blanks_are_filled_and_a_zero_is_kept(ask):
    assert ask(kwh="300,0" + "," * 10, fill="flat").usage.kwh == (300, 0, *[150] * 10)


@pytest.mark.parametrize(
    ("yen", "month", "bill"), [("8,634円", "1", "2026-01"), ("￥７８４３", "9月", "2026-09")]
)
def test_a_published_bill_gives_back_its_usage(ask, yen, month, bill):
    usage = ask(kwh="", yen=yen, kwh_month=month).usage
    assert (usage.found_kwh, label(usage.found_for)) == (260, bill)


def test_an_amount_is_read_on_the_customers_own_prices_where_typed(ask):
    # 900 + 200 × 31.5 + the levy of 836, in a month with no subsidy.
    assert ask(kwh="", yen="8036", kwh_month="6", current_adjustment="0", **CURRENT).usage.found_kwh == 200


def test_typed_prices_are_read_with_their_tiers(ask):
    energy = "１２０：29.85，300:36.45, 40.54円"
    prices = ask(current_basic="1,176.18円", current_energy=energy, current_adjustment="▲7.72").query.current
    assert (prices.basic, prices.adjustment) == (Decimal("1176.18"), Decimal("-7.72"))
    ends_and_prices = [(120, "29.85"), (300, "36.45"), (None, "40.54")]
    assert prices.tiers == tuple(Tier(end, Decimal(price)) for end, price in ends_and_prices)


def test_tiers_must_rise_and_the_last_must_have_no_end(ask):
    for energy in (
        "120:30",
        "300:30,120:35,40",
        "120:30,120:35,40",
        "30,35",
        "0:30,35",
        "-1",
        "1e3",
        "120:,35",
    ):
        assert list(ask(current_basic="900", current_energy=energy).errors) == ["current_energy"], energy


@pytest.mark.parametrize("code", ["150-0002", "〒１５０－０００２", "1500002"])
def test_a_postal_code_gives_the_area_and_names_the_place(ask, code):
    form = ask(area="", postal_code=code)
    assert (form.query.area, form.place.name) == ("tokyo", "東京都渋谷区渋谷")


@pytest.mark.parametrize(
    ("code", "areas"), [("417-0001", ["tokyo", "chubu"]), ("794-0026", ["shikoku", "chugoku"])]
)
def test_a_place_in_two_areas_asks_which_unless_the_area_says(ask, code, areas):
    (message,) = ask(area="", postal_code=code).messages["postal_code"]
    assert all(area in message for area in areas)
    assert [ask(area=area, postal_code=code).query.area for area in areas] == areas


def test_postal_codes_work_from_many_threads_at_once(ask):
    codes = ["0600001", "1500002", "9000001"] * 20
    with ThreadPoolExecutor(12) as pool:
        areas = list(pool.map(lambda code: ask(area="", postal_code=code).query.area, codes))
    assert areas == ["hokkaido", "tokyo", "okinawa"] * 20
