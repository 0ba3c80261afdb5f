from django.urls import include, path

from billing.page import upload, views

urlpatterns = [
    path("", views.simulator, name="simulator"),
    path("side-by-side/", views.side_by_side, name="side_by_side"),
    path("bills/<slug:slug>/", views.plan_bills, name="plan_bills"),
    path("compare.csv", views.comparison_csv, name="comparison_csv"),
    path("current/", include("billing.page.current.urls")),
    path("usage/", upload.usage_upload, name="usage_upload"),
]
