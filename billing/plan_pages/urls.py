from django.urls import path

from billing.plan_pages import views

app_name = "plans"
urlpatterns = [
    path("", views.index, name="index"),
    path("<slug:slug>/", views.detail, name="detail"),
]
