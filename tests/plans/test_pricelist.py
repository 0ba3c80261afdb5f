"""Price lists in the layouts that retailers print, with invented figures."""

import re
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from plans.models import Area
from plans.sheets import pricelist
from tests.plans.price_lists import LAYOUTS

pytestmark = pytest.mark.usefixtures("shipped")


def read(text, **options):
    return pricelist.read(text.replace("→", "\t"), Area.objects.get(slug="tokyo"), **options)


def shown(price_list):
    """`?` is a blank that is marked."""
    return {
        f"{table.area.slug} {table.contract}": {f"{name}=?" for name in table.doubts}
        | {f"{name}={float(figure):g}" for name, figure in table.figures.items()}
        for table in price_list.tables
    }


@pytest.mark.parametrize(("text", "tables"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_gives_its_prices_and_marks_what_is_unsure(text, tables):
    (price_list,) = read(text).lists
    assert shown(price_list) == {name: set(figures.split()) for name, figures in tables.items()}


def test_twelve_tiers_are_read():
    rows = [f"{100 * n}kWhをこえ{100 * n + 100}kWhまで {20 + n}円" for n in range(1, 11)]
    (table,) = read("\n".join(["30A 900円", "100kWhまで 20円", *rows, "上記超過 31円"])).lists[0].tables
    assert (table.figures["tier11_to"], table.figures["tier12"], table.doubts) == (1100, 31, {})


@pytest.mark.parametrize(
    "text",
    [
        "あおプラン\n30A 990円\n電力量料金 27.5円\nみどりプラン\n30A 800円\n電力量料金 29円",
        "区分→あおプラン→みどりプラン\n30A→990円→800円\n電力量料金→27.5円→29円",
        "区分→あおプラン→みどりプラン→差額\n30A→990円→800円→▲190円\n電力量料金→27.5円→29円→1.5円",
        "区分→あおプラン→みどりプラン→割引率\n30A→990円→800円→19.2%\n電力量料金→27.5円→29円→0%",
        "プラン→エリア→30A→電力量料金\nあおプラン→東京→990円→27.5円\nみどりプラン→東京→800円→29円",
        "あおプラン 30A 990円\n電力量料金 27.5円\nみどりプラン 30A 800円\n電力量料金 29円",
        "区分→あおプラン→みどりプラン→備考\n30A→990円→800円→\n電力量料金→27.5円→29円→",
    ],
)
def test_each_plan_has_a_list_of_its_own(text):
    assert {each.title: each.tables[0].figures["basic_30a"] for each in read(text).lists} == {
        "あおプラン": 990,
        "みどりプラン": 800,
    }


def test_tax_is_added_only_when_asked():
    (table,) = read("料金（税抜）\n30A 900円\n電力量料金 25円", tax=Decimal("1.1")).lists[0].tables
    assert table.figures == {"basic_30a": 990, "tier1": Decimal("27.5")}


@pytest.mark.parametrize(
    "text",
    [
        "30A 900円\n電力量料金 25円\n※別途消費税がかかります。",
        "30A 900円\n電力量料金 25円\n※消費税等相当額は含まれておりません。",
        "料金（消費税を含まない）\n30A 900円\n電力量料金 25円",
        "30A 900円＋税\n電力量料金 25円＋税",
    ],
)
def test_other_words_for_before_tax_are_understood(text):
    assert shown(read(text).lists[0]) == {"tokyo ampere": {"basic_30a=?", "tier1=?"}}
    assert shown(read(text, tax=Decimal("1.1")).lists[0]) == {"tokyo ampere": {"basic_30a=990", "tier1=27.5"}}


def test_a_note_that_tax_is_included_changes_nothing():
    text = "30A 990円\n電力量料金 27.5円\n※消費税等相当額を含みますが、燃料費調整額は含みません。"
    assert shown(read(text).lists[0]) == {"tokyo ampere": {"basic_30a=990", "tier1=27.5"}}


def test_a_price_that_is_no_part_of_a_table_is_named():
    reading = read("30A 990円\n電力量料金 27.5円\n再エネ賦課金 1kWhにつき 3.98円")
    assert reading.left_out == ["3: 再エネ賦課金 1kWhにつき 3.98円"]
    assert reading.lists[0].tables[0].figures["tier1"] == Decimal("27.5")


def test_a_note_with_an_areas_own_price_is_named():
    assert read("30A 990円\n電力量料金 27.5円\n※東京エリアは35円").left_out == ["3: ※東京エリアは35円"]


def test_an_area_is_never_assumed():
    with pytest.raises(pricelist.NoArea):
        pricelist.read("30A 990円\n電力量料金 27.5円")


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.sampled_from(re.split(r"(\s|→)", "\n".join(text for text, _ in LAYOUTS.values()))), min_size=20
    )
)
def test_any_jumble_gives_each_box_a_figure_or_a_mark_but_never_both(pieces):
    for price_list in read("".join(pieces)).lists:
        for table in price_list.tables:
            assert table.figures.keys().isdisjoint(table.doubts)
            assert "tier1" in table.figures | table.doubts
