from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from plans.health import findings


class Command(BaseCommand):
    help = "List what is missing or stale. Exits with 1 only when a routine update is overdue."

    def handle(self, *args: Any, **options: Any) -> None:
        found = findings()
        for finding in found:
            mark = f"[{_('Overdue')}] " if finding.is_overdue else ""
            plans = _("Plans affected: %(count)s") % {"count": finding.plans}
            self.stdout.write(f"{mark}{finding.title} ({plans})")
            for link in finding.links:
                self.stdout.write(f"    {link.label}: {link.url}")
        if not found:
            self.stdout.write(_("Nothing is missing or stale."))
        if overdue := [finding.title for finding in found if finding.is_overdue]:
            raise CommandError(f"{_('Overdue')}: {' / '.join(overdue)}")
