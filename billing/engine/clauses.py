"""What a retailer's documents state beside its figures, and which of it a seller must be able to explain."""

import re
from collections.abc import Container
from dataclasses import dataclass
from enum import StrEnum, auto

from billing.engine.figures import Source
from billing.engine.terms import Note


class Topic(StrEnum):
    """In the order in which they are told."""

    CONTACT = auto()
    ZERO_USE = auto()
    MARKET_ADJUSTMENT = auto()
    ADJUSTMENT_REVISION = auto()
    REFUND_CARRY_OVER = auto()
    CAPACITY_FEE = auto()
    TRUE_UP = auto()
    PAYMENT_METHODS = auto()
    KONBINI = auto()
    DUE_DATE = auto()
    FAILED_PAYMENT = auto()
    LATE_INTEREST = auto()
    DEBT_ASSIGNMENT = auto()
    PAPER_FEE = auto()
    ADD_ON_LIMITS = auto()
    ADD_ON_DROP = auto()
    LONG_TERM_MID_CONTRACT = auto()
    LONG_TERM_DROP = auto()
    CONTRACT_TERM = auto()
    STOP_RENEWAL = auto()
    EXIT_FEE_WAIVERS = auto()
    NOTICE_TO_LEAVE = auto()
    PLAN_CHANGE = auto()
    CANCEL_BEFORE_START = auto()
    INSTALMENTS_ON_LEAVING = auto()
    REFUND_LAPSE = auto()
    GRID_SETTLEMENT = auto()
    RETAILER_MAY_END = auto()
    PRICE_REVISION = auto()
    SUPPLY_START = auto()
    CONTRACT_SIZE = auto()
    VOLTAGE = auto()
    METERING = auto()
    WORKS_COSTS = auto()
    CUSTOMER_DUTIES = auto()
    OLD_RETAILER_COSTS = auto()
    DATA_SHARING = auto()
    OTHER = auto()
    COOLING_OFF = auto()
    COOLING_OFF_EFFECT = auto()


class When(StrEnum):
    """The contracts that a clause concerns."""

    ALWAYS = auto()
    HOUSEHOLDS = auto()
    BUSINESSES = auto()
    # An optional discount: taken, or on offer and not taken.
    WITH_DISCOUNT = auto()
    WITHOUT_DISCOUNT = auto()
    ADD_ON = auto()
    RENEWAL = auto()
    EXIT_FEE = auto()
    MARKET = auto()
    PAPER = auto()


class Slot(StrEnum):
    """A retailer's figure, which a clause quotes as `{notice}` so that it is kept in one place."""

    NOTICE = auto()
    RENEWAL_NOTICE = auto()
    TERMINATION_NOTICE = auto()
    LATE_INTEREST = auto()


SLOT = re.compile(r"[{｛]([^{}｛｝]*)[}｝]")
# Of 電気事業法施行規則 3条の12.
LEGAL_ITEMS = range(1, 27)
# What only the retailer's own words can answer, with its item. Figures answer the other items.
REQUIRED = {
    Topic.PAYMENT_METHODS: 15,
    Topic.STOP_RENEWAL: 18,
    Topic.NOTICE_TO_LEAVE: 19,
    Topic.RETAILER_MAY_END: 23,
    Topic.SUPPLY_START: 6,
    Topic.VOLTAGE: 13,
    Topic.METERING: 14,
    Topic.WORKS_COSTS: 9,
    Topic.CUSTOMER_DUTIES: 16,
    Topic.COOLING_OFF: 26,
}


@dataclass(frozen=True, eq=False)
class Clause:
    topic: Topic
    item: int
    text: Note
    # Japanese. Blank where the written form is enough.
    spoken: str
    source: Source
    when: When = When.ALWAYS
    # Slugs. Empty means all of the retailer's plans.
    plans: frozenset[str] = frozenset()

    def covers(self, plan: str) -> bool:
        return not self.plans or plan in self.plans


def lacking(stated: Container[str], *, for_households: bool, renews: bool) -> list[Topic]:
    """The required topics that are not among those stated for a plan."""
    needed = {Topic.COOLING_OFF: for_households, Topic.STOP_RENEWAL: renews}
    return [topic for topic in REQUIRED if needed.get(topic, True) and topic not in stated]
