import pytest

from tests.engine.builders import add_on, cost, line, plan, retailer

WITH_ADD_ONS = plan(add_ons=(add_on(2000, 1), add_on(300, 2, "optional"), add_on(9, 0, "ended")))


@pytest.mark.parametrize(
    ("choice", "fees"), [("none", [0, 0, 0]), ("bundled", [0, 2000, 2000]), ("all", [0, 2000, 2300])]
)
def test_each_add_on_taken_costs_after_its_own_free_bills(choice, fees):
    assert line(cost(WITH_ADD_ONS, months=3, add_ons=choice), "add_on") == fees


def test_a_household_add_on_is_not_billed_to_a_business():
    ours = plan(add_ons=(add_on(500, 0, households_only=True),))
    assert [cost(ours, customer=each).total for each in ("household", "corporation")] == [4500, 4000]


@pytest.mark.parametrize(
    ("choice", "bill", "unknown"),
    [
        ({}, 4000, ()),
        ({"payment": "transfer"}, 3945, ()),
        ({"payment": "konbini"}, 4550, ("payment_fee",)),
        ({"paper": True}, 4220, ("paper_fee",)),
    ],
)
def test_a_fee_counts_only_if_chosen_and_an_unknown_one_costs_no_rank(choice, bill, unknown):
    seller = retailer({"transfer_discount": 55, "konbini_fee": 550, "paper_fee": 220})
    assert cost(plan(seller=seller), **choice).bills == [bill]
    without_rows = cost(plan(), **choice)
    assert (without_rows.bills, without_rows.not_included, without_rows.is_rankable) == (
        [4000],
        unknown,
        True,
    )
