from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class PlansConfig(AppConfig):
    name = "plans"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from plans import revision
        from plans.models import roles

        revision.watch_catalogue(self)
        post_migrate.connect(roles.create_rate_admin, sender=self)
