from django.contrib import admin
from django.http import HttpResponse
from django.urls import include, path

from billing.api.routes import api
from billing.plan_pages.views import method

handler400 = "config.errors.bad_request"
handler403 = "config.errors.forbidden"
handler404 = "config.errors.not_found"
handler500 = "config.errors.server_error"

urlpatterns = [
    # Browsers ask for it on pages that name no icon, such as the admin's.
    path("favicon.ico", lambda request: HttpResponse(status=204), name="favicon"),
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    path("method/", method, name="method"),
    path("plans/", include("billing.plan_pages.urls")),
    path("", include("billing.desk.urls")),
    path("", include("billing.page.urls")),
]
