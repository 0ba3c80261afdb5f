"""What an admin must tick before a change is saved, and the thresholds that decide it."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from plans.models import Change, Setting

Number = Decimal | int

# For figures that differ too much for any band: a slipped digit is a factor of ten.
ODD_FACTOR = 4


def is_odd(value: Number, *usual: Number) -> bool:
    return value * ODD_FACTOR < min(usual) or value >= max(usual) * ODD_FACTOR


class Topic(models.TextChoices):
    """In the order in which they are shown."""

    LOSS = "loss", _("What customers would lose")
    FIGURE = "figure", _("Figures that may be slips")
    VERDICT = "verdict", _("Verdicts that would change")


@dataclass(frozen=True)
class Alert:
    topic: Topic
    text: str
    # The row and field at fault, where there is one.
    change: Change | None = None
    field: str = ""


@dataclass(frozen=True)
class Limits:
    """In percent. The defaults hold only in a database that lacks the settings."""

    large_move_percent: int = 20
    wide_band_percent: int = 50

    @classmethod
    def before(cls, changes: Iterable[Change]) -> "Limits":
        """As they were before these changes, so that no sheet can widen the band that it is held to."""
        stored = dict(Setting.objects.values_list("name", "value"))
        for change in changes:
            if change.model is Setting and change.old:
                stored[change.old["name"]] = change.old["value"]
        return cls(**{name: value for name, value in stored.items() if name in cls.__dataclass_fields__})

    def is_large(self, old: Number, new: Number) -> bool:
        return abs(Decimal(new - old)) * 100 > abs(Decimal(old)) * self.large_move_percent

    def is_far(self, value: Number, *usual: Number) -> bool:
        """Whether it lies beyond the wide band around all of the usual figures."""
        band = self.wide_band_percent
        return not min(usual) * (100 - band) <= value * 100 <= max(usual) * (100 + band)
