"""The codes that rows, queries and answers share. Each value is what a sheet or the API spells."""

from enum import StrEnum, auto


class ContractKind(StrEnum):
    AMPERE = auto()
    MINIMUM = auto()
    KVA = auto()
    KW = auto()


class Customer(StrEnum):
    HOUSEHOLD = auto()
    SOLE_PROPRIETOR = auto()
    CORPORATION = auto()


class Supply(StrEnum):
    LIGHTING = auto()
    POWER = auto()
    BOTH = auto()


class Audience(StrEnum):
    ANYONE = auto()
    BUSINESS = auto()


class Payment(StrEnum):
    CARD = auto()
    TRANSFER = auto()
    KONBINI = auto()


class AddOnKind(StrEnum):
    BUNDLED = auto()
    OPTIONAL = auto()
    INCLUDED = auto()
    ENDED = auto()


class AddOnChoice(StrEnum):
    BUNDLED = auto()
    NONE = auto()
    ALL = auto()


class DiscountKind(StrEnum):
    BASIC = auto()
    PER_KWH = auto()
    PERCENT = auto()
    YEN = auto()


class MarketMethod(StrEnum):
    NONE = auto()
    TAXED_PRICE = auto()
    TAXED_AMOUNT = auto()
    TAXED_BLOCK = auto()


class CapacityMethod(StrEnum):
    NONE = auto()
    PER_KW = auto()
    FLAT = auto()


class Status(StrEnum):
    """How far a figure can be trusted."""

    CONFIRMED = auto()
    DERIVED = auto()
    OUTDATED = auto()
    DOUBTFUL = auto()
    # By the customer. No stored row has it.
    TYPED = auto()


IN_DOUBT = (Status.OUTDATED, Status.DOUBTFUL)


class Basis(StrEnum):
    """Whose unit prices a plan is billed at."""

    PUBLISHED = auto()
    ENTERED = auto()
    ESTIMATED = auto()
    REFERENCE = auto()
    NONE = auto()


class Reason(StrEnum):
    """Why a plan is unavailable."""

    WITHDRAWN = auto()
    AREA = auto()
    SUPPLY = auto()
    AUDIENCE = auto()
    SIZE = auto()
    NO_PRICES = auto()
    CURRENT = auto()


class Omission(StrEnum):
    """A charge that applies, but whose figure is unknown."""

    FUEL_ADJUSTMENT = auto()
    MARKET_ADJUSTMENT = auto()
    CAPACITY_FEE = auto()
    DEFERRAL = auto()
    PAYMENT_FEE = auto()
    PAPER_FEE = auto()
    CANCELLATION_FEE = auto()
    UPFRONT_FEE = auto()
    LEVY = auto()
    SWITCHING = auto()


class PriceMoves(StrEnum):
    """What a plan's monthly price follows. Only `CAPPED` has a ceiling."""

    MARKET = auto()
    FUEL = auto()
    CAPPED = auto()
    FIXED = auto()
    UNKNOWN = auto()


class VerdictKind(StrEnum):
    SWITCH = auto()
    WAIT = auto()
    STAY = auto()
    UNKNOWN = auto()


class Obstacle(StrEnum):
    """Why a move is not advisable."""

    CONDITION = auto()
    IN_DOUBT = auto()
    SMALL_GAIN = auto()
    DEARER_TODAY = auto()


# A plan's fuel scheme where it has no fuel adjustment. Blank is unknown.
NO_FUEL_ADJUSTMENT = "none"
