"""The number that tells every worker when the catalogue has changed."""

import secrets
from typing import Any

from django.apps import AppConfig
from django.db.models import F
from django.db.models.signals import m2m_changed, post_delete, post_save

from plans.models import CatalogueModel, Revision


def current() -> int:
    return Revision.objects.values_list("number", flat=True).first() or 0


def bump(**_signal: Any) -> None:
    """Call inside the transaction of any write that sends no signal, such as `bulk_create`."""
    # Random, so that a rolled-back preview or a restored backup never reuses a number.
    number = secrets.randbits(62) + 1
    if not Revision.objects.update(number=number):
        Revision.objects.update_or_create(pk=1, defaults={"number": number})


def lock() -> None:
    """Makes every other writer of the catalogue wait until this transaction ends."""
    if not Revision.objects.update(number=F("number")):
        Revision.objects.bulk_create([Revision(pk=1, number=0)], ignore_conflicts=True)
        Revision.objects.update(number=F("number"))


def watch_catalogue(app: AppConfig) -> None:
    for model in app.get_models():
        if issubclass(model, CatalogueModel):
            post_save.connect(bump, sender=model)
            post_delete.connect(bump, sender=model)
            for field in model._meta.many_to_many:
                m2m_changed.connect(bump, sender=field.remote_field.through)
