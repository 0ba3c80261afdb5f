"""Figures that the operator chooses, and that no document states."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from plans.models.base import CatalogueModel


class Setting(CatalogueModel):
    class Name(models.TextChoices):
        LEAST_MONTHLY_SAVING = "least_monthly_saving", _("Least saving worth a switch (yen a month)")
        LARGE_MOVE_PERCENT = "large_move_percent", _("Move in a figure or total that needs a tick (percent)")
        WIDE_BAND_PERCENT = "wide_band_percent", _("Wider band for first tables and market prices (percent)")

    name = models.CharField(_("setting"), max_length=40, choices=Name, unique=True)
    value = models.PositiveIntegerField(_("value"))

    class Meta:
        verbose_name = _("threshold")
        verbose_name_plural = _("thresholds")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.get_name_display()
