"""The Rate admin role: all of the catalogue and its history, and nothing about users or customers."""

from typing import Any

from django.apps import AppConfig, apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import DEFAULT_DB_ALIAS, connections
from django.utils.translation import gettext_noop

RATE_ADMIN = gettext_noop("Rate admin")


def create_rate_admin(sender: AppConfig, using: str = DEFAULT_DB_ALIAS, **_signal: Any) -> None:
    if Permission._meta.db_table not in connections[using].introspection.table_names():
        return
    # Django makes the permissions on the same signal, but possibly after this.
    create_permissions(sender, verbosity=0, using=using, apps=apps)
    group, _created = Group.objects.using(using).get_or_create(name=RATE_ADMIN)
    group.permissions.add(*Permission.objects.using(using).filter(content_type__app_label=sender.label))
