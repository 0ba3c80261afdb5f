"""A role that edits the catalogue is enough to enter the admin: nobody has to remember a staff flag."""

from typing import Any

from django.contrib.admin.forms import AdminAuthenticationForm


def may_enter(user: Any) -> bool:
    return bool(user.is_active and (user.is_staff or user.has_module_perms("plans")))


class SignInForm(AdminAuthenticationForm):
    def confirm_login_allowed(self, user: Any) -> None:
        if not may_enter(user):
            super().confirm_login_allowed(user)
