from urllib.parse import urlencode

import pytest

from billing.query import tier_boxes
from billing.query.tier_boxes import TierRow

TOKYO = "area=tokyo&size=30&kwh=260&start=2027-01&current_basic=900"


def boxes(*rows):
    names = (tier_boxes.box_names("current_energy", tier) for tier in range(1, len(rows) + 1))
    return urlencode(
        [pair for each, row in zip(names, rows, strict=True) for pair in zip(each, row, strict=True)]
    )


@pytest.mark.parametrize(
    ("rows", "text"),
    [
        ([("", "")] * 12, ""),
        ([("", "31.5"), ("", "")], "31.5"),
        (
            [("１２０", "29.85円"), ("", ""), ("1,000kWh", "３６．４５"), ("", "40")],
            "120:29.85,1000:36.45,40",
        ),
    ],
)
def test_boxes_are_spelt_as_in_a_url(rows, text):
    rows = [TierRow(*row) for row in rows]
    assert (tier_boxes.fault(rows), tier_boxes.join(rows)) == ("", text)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([("120", "30"), ("300", "36")], "第2段階が最後です"),
        ([("120", "30"), ("300", ""), ("", "40")], "第2段階の単価"),
        ([("", "30"), ("", "40")], "第1段階が何kWhまでか"),
        ([("300", "30"), ("120", "36"), ("", "40")], "301〜100,000の整数"),
        ([("", "3000")], "第1段階の単価"),
    ],
)
def test_a_fault_names_its_tier(rows, said):
    assert said in tier_boxes.fault([TierRow(*row) for row in rows])


def test_twelve_tiers_go_into_the_url_and_come_back_into_their_boxes(client, shipped):
    rows = [*((str(100 * tier), str(20 + tier)) for tier in range(1, 12)), ("", "32")]
    response = client.get(f"/?{TOKYO}&{boxes(*rows)}", follow=True)
    ((address, _status),) = response.redirect_chain
    assert "current_energy=100:21,200:22," in address
    assert address.endswith(",1100:31,32")
    assert response.context["form"].tier_rows("current_energy") == rows
    assert 'name="current_energy_price_12" value="32"' in response.text


def test_boxes_with_a_fault_keep_what_was_typed_even_in_the_other_language(client, shipped):
    response = client.get(f"/?{TOKYO}&{boxes(('120', 'abc'), ('', '36'))}")
    assert "第1段階の単価" in response.text
    english = client.get(f"/?{response.context['form'].query_string}&lang=en").text
    assert "Tier 1: enter its price" in english
    assert 'name="current_energy_price_1" value="abc"' in english
