"""Figures that the operator chooses, and that no document states."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from plans.models.base import CatalogueModel


class Setting(CatalogueModel):
    class Name(models.TextChoices):
        LEAST_MONTHLY_SAVING = "least_monthly_saving", _("Least saving worth a switch (yen a month)")

    name = models.CharField(_("setting"), max_length=40, choices=Name, unique=True)
    value = models.PositiveIntegerField(_("value"))

    class Meta:
        verbose_name = _("setting for the verdict")
        verbose_name_plural = _("settings for the verdict")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.get_name_display()
