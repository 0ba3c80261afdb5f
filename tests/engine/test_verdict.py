"""The regulated bill is 1,000 + 30 × 100 = 4,000 yen, and a move must save 50 yen a month."""

import random
from dataclasses import replace
from datetime import date

import pytest

from billing.engine import PaidBill, compare
from billing.engine.figures import Source
from billing.engine.terms import Note
from tests.engine import builders as build
from tests.engine.builders import START

BASE = build.plan("base")


def cheaper(slug="cheap", by=100, **fields):
    return build.plan(slug, build.table(basic=1000 - by), **fields)


def verdict(*plans, figures=None, **changes):
    return compare(
        build.catalogue(BASE, *plans, **figures or {}), build.query(**{"months": 10} | changes)
    ).verdict


def test_the_plan_that_saves_most_is_advised_and_the_first_slug_on_a_tie():
    found = verdict(cheaper("c", 200), cheaper("b", 200), cheaper("a", 100), plans=("a",))
    assert (found.kind, found.move.plan.slug, found.move.saving, found.priced) == ("switch", "b", 2000, 4)


@pytest.mark.parametrize(("by", "kind"), [(50, "switch"), (49, "stay")])
def test_the_least_saving_is_enough(by, kind):
    assert verdict(cheaper(by=by)).kind == kind


@pytest.mark.parametrize(
    ("plan", "obstacle"),
    [
        (cheaper(condition=Note("ガスの契約")), "condition"),
        (
            cheaper(upfront_fees=replace(build.upfront(0), source=Source("upfront", "", status="doubtful"))),
            "in_doubt",
        ),
        (cheaper(by=10), "small_gain"),
    ],
)
def test_the_cheapest_plan_is_passed_over_for_a_reason(plan, obstacle):
    found = verdict(plan)
    assert (found.kind, found.passed_over.move.plan, found.passed_over.obstacle) == ("stay", plan, obstacle)


def test_nothing_dearer_at_todays_prices_is_advised():
    # JEPX is 10 for twelve months and then 20, which adds 1,100 yen to a bill.
    plan, figures = cheaper(seller=build.market_retailer()), {"jepx": [10] * 12 + [20]}
    found = verdict(plan, figures=figures, start=START + 13, scenario="first")
    assert (found.kind, found.passed_over.obstacle, found.passed_over.saving_today) == (
        "stay",
        "dearer_today",
        -10000,
    )


def test_the_range_is_the_same_moves_over_every_scenario():
    plan, figures = cheaper(seller=build.market_retailer()), {"jepx": [20] * 12 + [10]}
    found = verdict(plan, figures=figures, start=START + 13)
    assert (found.move.saving, found.saving_low, found.saving_high) == (1000, -10000, 1000)


def test_there_is_no_verdict_without_a_priced_baseline():
    assert compare(build.catalogue(cheaper()), build.query()).verdict.kind == "unknown"


def on_contract(dearer_by, since=32, **changes):
    """Leaving costs 9,000 yen, and nothing after 35 or 36 bills."""
    seller = build.retailer(notice_days=20)
    mine = build.plan("mine", build.table(basic=1000 + dearer_by), seller, cancellation_rules=build.rule())
    return verdict(mine, current_plan="mine", current_start=START - since, **changes)


def test_a_near_window_is_waited_for():
    found = on_contract(1000)
    assert (found.kind, found.move.start, found.move.saving) == ("wait", START + 3, 7000)
    assert (found.gain_by_waiting, found.payback) == (6000, None)


def test_a_penalty_is_paid_where_it_pays_for_itself_sooner():
    found = on_contract(4000)
    assert (found.kind, found.move.start, found.move.saving, found.payback) == ("switch", START, 31000, 3)


def test_on_a_tie_the_earlier_move_wins():
    assert on_contract(3000).move.wait == 0


def test_a_move_is_never_before_the_first_possible_month():
    found = on_contract(4000, since=36, today=date(2026, 12, 27))
    assert (found.kind, found.move.wait, found.move.saving) == ("switch", 1, 27000)
    assert on_contract(4000, today=date(2026, 12, 27), months=1).is_too_late


def random_plan(chance, slug):
    seller = chance.choice(
        [
            *[build.retailer(notice_days=20)] * 4,
            build.retailer(fuel_scheme=""),
            build.retailer(capacity_method="flat"),
            build.market_retailer(),
        ]
    )
    return build.plan(
        slug,
        build.table(chance.randint(15, 40)),
        seller,
        priced=chance.random() < 0.8,
        upfront_fees=build.upfront(chance.choice([0, 0, 3000, None])),
        cancellation_rules=build.rule(
            chance.choice([0, 0, 9000, None]), first=12, renewal=12, window_from=12
        ),
        condition=Note(chance.choice(["", "", "", "ガスの契約"])),
        on_sale=chance.random() < 0.9,
    )


def test_no_verdict_advises_a_plan_that_has_no_rank():
    kinds = set()
    for seed in range(300):
        chance = random.Random(seed)
        plans = [random_plan(chance, slug) for slug in ("base", "mine", *"abcde")]
        catalogue = build.catalogue(*plans, jepx=[chance.randint(5, 25) for _ in range(13)])
        named = {"current_plan": "mine", "current_start": START - chance.randint(3, 30)}
        bills = {"paid": (PaidBill(START - 1, 100, chance.randint(3000, 6000)),)}
        query = build.query(
            months=chance.randint(1, 30),
            today=date(2026, 12, chance.choice([1, 28])),
            **chance.choice([{}, named, bills, named | bills]),
        )
        comparison = compare(catalogue, query)
        kinds.add(comparison.verdict.kind)
        if move := comparison.verdict.move:
            result = comparison.get(move.plan.slug)
            assert result.rank, seed
            assert not move.plan.has_condition and move.saving >= 50 * query.months, seed
            assert move.wait or move.saving == result.saving, seed
    assert kinds == {"switch", "wait", "stay", "unknown"}
