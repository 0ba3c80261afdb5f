from django.contrib import admin
from django.urls import path

from billing.admin.guide.view import guide
from billing.admin.monthly import monthly
from plans.admin import sheets
from plans.admin.pasting.view import paste

_guarded = admin.site.admin_view

urlpatterns = [
    path("monthly/", _guarded(monthly), name="monthly"),
    path("paste/", _guarded(paste), name="paste"),
    path("new/", _guarded(guide), name="guide"),
    path("sheets/", _guarded(sheets.sheets), name="sheets"),
    path("sheets/export/<slug:name>.<slug:extension>", _guarded(sheets.export), name="sheet_export"),
    path("sheets/template/<slug:name>.<slug:extension>", _guarded(sheets.template), name="sheet_template"),
    path("upgrade/", _guarded(sheets.upgrade), name="upgrade"),
]
