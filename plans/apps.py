from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PlansConfig(AppConfig):
    name = "plans"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from plans import revision

        revision.watch_catalogue(self)
