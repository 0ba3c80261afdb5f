"""The answers that the path offers. Unknown is always one of its own."""

from enum import StrEnum, auto

SAME_AS_RETAILER = "retailer"


class Answer(StrEnum):
    NO = auto()
    YES = auto()
    UNKNOWN = auto()


class Fuel(StrEnum):
    """The first three are the names of their schemes."""

    UNCAPPED = auto()
    REGULATED = auto()
    NONE = auto()
    OWN = auto()
    UNKNOWN = auto()


class Capacity(StrEnum):
    NO = auto()
    FLAT = auto()
    PER_KW = auto()
    UNKNOWN = auto()


class Free(StrEnum):
    WINDOW = auto()
    AFTER_TERM = auto()
    NEVER = auto()
