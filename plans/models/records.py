"""What is kept about the catalogue: its changes, files that await a decision, and what was shipped."""

import uuid
from typing import cast

from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plans.models.base import CatalogueModel


class ChangeSet(models.Model):
    """One save, import or revert."""

    class Origin(models.TextChoices):
        FORM = "form", _("Edit in a form")
        IMPORT = "import", _("Sheet import")
        COMMAND = "command", _("Import by command")
        MONTHLY = "monthly", _("Monthly update")
        FIRST_LOAD = "first_load", _("First load")
        UPGRADE = "upgrade", _("Newer shipped figures")
        REVERT = "revert", _("Revert of a change")

    at = models.DateTimeField(_("changed at"), default=timezone.now)
    # A name rather than a link, so that the record outlives the account.
    author = models.CharField(_("changed by"), max_length=150, blank=True)
    origin = models.CharField(_("changed through"), max_length=10, choices=Origin)
    subject = models.CharField(_("what changed"), max_length=300, blank=True)
    reverts = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("reverts"), related_name="reverted_by", null=True, blank=True
    )

    class Meta:
        verbose_name = _("change history")
        verbose_name_plural = _("change history")
        ordering = ["-pk"]
        default_permissions = ("view",)

    def __str__(self) -> str:
        return f"#{self.pk} {self.get_origin_display()}"


class Change(models.Model):
    """One row's values before and after, by column. `old` is null for a new row, `new` for a deleted one."""

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="changes")
    model_name = models.CharField(max_length=40)
    row_id = models.BigIntegerField()
    old = models.JSONField(null=True)
    new = models.JSONField(null=True)

    class Meta:
        ordering = ["pk"]
        default_permissions = ()
        indexes = [models.Index(name="change_by_row", fields=["model_name", "row_id"])]

    def __str__(self) -> str:
        return f"{self.model_name} {self.row_id}"

    @property
    def model(self) -> type[CatalogueModel]:
        return cast(type[CatalogueModel], apps.get_model("plans", self.model_name))


class PendingFile(models.Model):
    """An upload between its preview and its import, kept where any worker finds it."""

    batch = models.UUIDField(default=uuid.uuid4, db_index=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class ShippedRecord(models.Model):
    """What an upgrade compares with, to tell a newer shipped figure from an admin's own edit."""

    offered = models.JSONField(default=list, help_text="A digest of each shipped row already dealt with.")
    stored = models.JSONField(default=dict, help_text="By key, a digest of each row as it was loaded.")

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(name="shippedrecord_is_single", condition=Q(id=1))]

    def __str__(self) -> str:
        return f"{len(self.offered)} shipped rows"
