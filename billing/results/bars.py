"""One month of usage, as a bar beside its box."""

from dataclasses import dataclass

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class UsageBar:
    field: str
    label: str
    placeholder: str = ""
    percent: int = 0
    # "estimated", "scaled", or blank for a month that was given.
    mark: str = ""

    @property
    def remark(self) -> str:
        if self.mark == "scaled":
            return _("scaled")
        return _("estimate") if self.mark else ""
