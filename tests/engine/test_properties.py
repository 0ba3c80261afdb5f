"""What holds for any plan and any customer. Each seed makes a plan with every mechanism."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from billing.engine import compare
from tests.engine import builders as build

AFTER_THE_CUT = ("levy", "carried", "add_on", "payment", "paper")


def random_case(seed):
    chance = random.Random(seed)

    def price(low, high):
        return Decimal(chance.randint(low * 100, high * 100)) / 100

    contract = chance.choice(["kva", "kw", "minimum"])
    parameters = {"deferral_threshold": price(8, 20), "fuel_coefficient": price(0, 1), "paper_fee": 220}
    for kind in ("kw", "minimum_contract"):
        parameters[f"capacity_per_{kind}"] = price(50, 200)
        parameters[f"true_up_per_{kind}"] = {chance.randint(1, 12): price(-20000, 500) for _ in range(2)}
    seller = build.market_retailer(
        chance.choice(["taxed_price", "taxed_amount", "taxed_block"]),
        price(1, 2),
        more=parameters | {"transfer_discount": 55, "konbini_fee": 550},
        capacity_method="per_kw",
        fuel_scheme="scheme",
        has_fuel_coefficient=True,
    )
    block = 15 if contract == "minimum" else 0
    tables = {
        bill: build.table(price(15, 40), price(15, 40), price(15, 40), basic=price(300, 4000), block=block)
        for bill in (1, chance.randint(2, 30))
    }
    plan = build.plan(
        rates=tables,
        seller=seller,
        upfront_fees=build.upfront(chance.randint(0, 5000)),
        cancellation_rules=build.rule(9800, 3850, first=chance.choice([36, 37])),
        discounts=build.discount(),
        deferrals=build.deferral(chance.randint(0, 4)),
        add_ons=(build.add_on(3278, chance.randint(0, 6)),),
    )
    catalogue = build.catalogue(
        plan,
        jepx=[price(2, 40) for _ in range(24)],
        crude=chance.randint(30000, 90000),
        formulas=[build.formula(block="2.475")],
        levy=price(1, 5),
        subsidy={chance.randint(1, 12): price(1, 7)},
    )
    query = build.query(
        tuple(chance.choice([0, 7, chance.randint(1, 900), chance.randint(1, 900)]) for _ in range(12)),
        contract=contract,
        months=chance.choice([chance.randint(1, 14), chance.randint(1, 120)]),
        customer="corporation",
        long_term=chance.random() < 0.7,
        paper=chance.random() < 0.5,
        waived=chance.random() < 0.1,
        payment=chance.choice(["card", "transfer", "konbini"]),
        reading_day=chance.choice([1, 15]),
        current_exit_fee=chance.choice([0, 2000]),
    )
    return catalogue, query


def cost_of(catalogue, query):
    return compare(catalogue, query).get("ours").cost


@pytest.fixture(scope="module")
def cases():
    return [(seed, *random_case(seed)) for seed in range(120)]


@pytest.fixture(scope="module")
def costs(cases):
    return {seed: cost_of(catalogue, query) for seed, catalogue, query in cases}


def test_the_seeds_reach_every_line_and_a_negative_bill(costs):
    lines = {name for cost in costs.values() for k in range(len(cost.bills)) for name in cost.ledger.lines(k)}
    assert len(lines) == 16
    assert any(cost.bills[-1] < 0 for cost in costs.values())


def test_lines_add_up_to_the_bill(costs):
    for seed, cost in costs.items():
        for position, bill in enumerate(cost.bills):
            lines = cost.ledger.lines(position)
            whole = sum(lines.pop(name, 0) for name in AFTER_THE_CUT)
            assert int(sum(lines.values())) + whole == bill, seed


def test_parts_add_up_to_the_total(costs):
    for seed, cost in costs.items():
        assert cost.total == cost.upfront + sum(cost.bills) + cost.exit_costs[-1] + cost.switching, seed
        assert cost.discount == -int(sum(build.line(cost, "discount"))), seed


def test_deferral_and_carried_credit_lose_no_yen(costs):
    for seed, cost in costs.items():
        assert sum(build.line(cost, "deferred")) + sum(build.line(cost, "deferral_due")) == 0, seed
        assert sum(build.line(cost, "carried")) == 0, seed


def test_leaving_after_k_bills_costs_what_a_stay_of_k_months_does(cases, costs):
    for seed, catalogue, query in cases:
        for k in {1, 2, 3, 4, 5, 12, 13, 34, 35, 36, 37, 59, 60, 71, 73, query.months}:
            if k <= query.months:
                shorter, cost = cost_of(catalogue, replace(query, months=k)), costs[seed]
                assert cost.exit_costs[k - 1] == shorter.clawback + shorter.cancellation, (seed, k)
                assert cost.totals[k - 1] == shorter.total, (seed, k)
                assert cost.bills[: k - 1] == shorter.bills[:-1], (seed, k)
