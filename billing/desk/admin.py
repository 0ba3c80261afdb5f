from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from billing.desk.models import Operator


@admin.register(Operator)
class OperatorAdmin(admin.ModelAdmin[Operator]):
    list_display = ["name", "role", "phone", "hours"]
    radio_fields = {"role": admin.VERTICAL}
    fieldsets = [
        (None, {"fields": ["name", "role", "phone", "hours", "privacy_notice"]}),
        (_("Quotes"), {"fields": ["retention_days", "link_days"]}),
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Operator.objects.exists()
