from django.contrib.auth.views import LogoutView
from django.urls import include, path

from billing.desk.access import sales_only
from billing.desk.views import finding, live, public, saved

_desk = [
    path("", live.desk, name="desk"),
    path("login/", public.SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(next_page="desk:login"), name="logout"),
    path("password/", sales_only(public.ChangePassword.as_view()), name="password"),
    path("quotes/", finding.quote_list, name="quotes"),
    path("quotes.csv", finding.export, name="export"),
    path("quotes/<slug:number>/", saved.quote_page, name="quote"),
    path("quotes/<slug:number>/summary/", saved.summary, name="summary"),
    path("quotes/<slug:number>/price-again/", saved.price_again, name="price_again"),
    path("quotes/<slug:number>/link/", saved.renew_link, name="renew_link"),
]

urlpatterns = [
    path("desk/", include((_desk, "desk"))),
    path("code/", public.short_code, name="short_code"),
    path("q/<slug:token>/", public.shared_quote, name="shared_quote"),
]
