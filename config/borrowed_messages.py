"""Django's own messages whose Japanese is missing or awkward. Naming them keeps ours in the message file."""

from django.utils.translation import gettext_noop

gettext_noop("If disabled, the current password for this user will be lost.")
gettext_noop("Enter a valid “slug” consisting of letters, numbers, underscores or hyphens.")
gettext_noop("Add %s")
gettext_noop("Change %s")
gettext_noop("View %s")
gettext_noop("Add %(name)s")
gettext_noop(" By %(filter_title)s ")
