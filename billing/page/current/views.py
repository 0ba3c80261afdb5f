from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from billing.catalogue import current_catalogue
from billing.page.current.calendar import notice_event
from billing.page.current.journey import Journey


@require_safe
@cache_control(no_store=True)
def journey(request: HttpRequest) -> HttpResponse:
    journey = Journey(request.GET, current_catalogue(), timezone.localdate())
    if journey.is_finished:
        return redirect(f"{reverse('simulator')}?{journey.query_string}")
    return render(request, "current/journey.html", {"journey": journey})


@require_safe
@cache_control(no_store=True)
def notice_calendar(request: HttpRequest) -> HttpResponse:
    try:
        event = notice_event(request.GET, current_catalogue(), timezone.localdate())
    except ValidationError as error:
        return render(request, "current/no_calendar.html", {"cause": error.messages[0]}, status=404)
    return HttpResponse(
        event.as_calendar(timezone.now()),
        content_type="text/calendar; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="denki-notice-{event.day}.ics"'},
    )
