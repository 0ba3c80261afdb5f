"""The admin site. Django loads this before any model, so everything else is imported where it is used."""

from typing import Any

from django.contrib import admin
from django.contrib.admin import apps
from django.http import HttpRequest
from django.urls import include, path
from django.utils.translation import gettext_lazy as _

_SECTIONS = [
    (_("Plans and prices"), ["plan", "ratetable", "retailer", "parameter", "brand"]),
    (_("Fees and terms"), ["upfrontfee", "cancellationrule", "discount", "addon", "deferral", "clause"]),
    (_("Market and government"), ["jepxprice", "fuelprice", "fuelformula", "levy", "subsidy", "taxrate"]),
    (
        _("Settings and history"),
        ["setting", "scenario", "area", "place", "seasonindex", "typicalusage", "changeset"],
    ),
]


class AdminConfig(apps.AdminConfig):
    default_site = "billing.admin.site.AdminSite"

    def ready(self) -> None:
        super().ready()
        from billing.review import effects
        from plans.admin.review import writing

        writing.connect(effects.foresee)


class AdminSite(admin.AdminSite):
    site_header = site_title = _("Denki Compare admin")
    index_title = _("Data health")
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        from billing.admin.signing_in import may_enter

        return may_enter(request.user)

    def login(self, request: HttpRequest, extra_context: Any = None) -> Any:
        from billing.admin.signing_in import SignInForm

        self.login_form = SignInForm
        return super().login(request, extra_context)

    def get_urls(self) -> list[Any]:
        return [path("", include("billing.admin.urls")), *super().get_urls()]

    def index(self, request: HttpRequest, extra_context: Any = None) -> Any:
        from plans import health
        from plans.models import Retailer
        from plans.sheets import shipped

        if not request.user.has_perm("plans.view_plan"):
            return super().index(request, {"title": self.site_title})
        context = {
            "shows_health": True,
            "findings": health.findings(),
            "newer_rows": shipped.count_newer(),
            "sold_for": Retailer.objects.filter(sold_by_operator=True),
        }
        return super().index(request, context)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """The catalogue comes first, in sections."""
        sections, others = [], []
        for app in super().get_app_list(request, app_label):
            if app["app_label"] != "plans":
                others.append(app)
                continue
            models = {model["object_name"].lower(): model for model in app["models"]}
            for title, names in _SECTIONS:
                if listed := [models[name] for name in names if name in models]:
                    sections.append(app | {"name": title, "models": listed})
        return sections + others
