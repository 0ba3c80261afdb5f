from django.urls import path

from billing.page.current import views

urlpatterns = [
    path("", views.journey, name="current_contract"),
    path("notice.ics", views.notice_calendar, name="notice_calendar"),
]
