from typing import Any

from django.apps import AppConfig
from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

SALES, SALES_MANAGER = gettext_noop("Sales"), gettext_noop("Sales manager")


def create_groups(using: str, apps: Apps = installed_apps, **_signal: Any) -> None:
    """They carry no permissions: membership opens the desk, and nothing in the admin."""
    try:
        groups = apps.get_model("auth", "Group").objects.using(using)
    except LookupError:  # Migrated to a state without that table.
        return
    for name in (SALES, SALES_MANAGER):
        groups.get_or_create(name=name)


class DeskConfig(AppConfig):
    name = "billing.desk"
    label = "desk"
    verbose_name = _("Sales desk")

    def ready(self) -> None:
        post_migrate.connect(create_groups, sender=self)
