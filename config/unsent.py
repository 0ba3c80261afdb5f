"""A form that could not be taken, held in the page that says so. Nothing of it is kept on the server."""

import json
from dataclasses import dataclass, replace

from django.http import HttpRequest

CSRF_FIELD = "csrfmiddlewaretoken"


@dataclass(frozen=True)
class Unsent:
    action: str
    fields: list[tuple[str, str]]
    # Passwords and files, which its own form will ask for again.
    lacks_some: bool = False

    @classmethod
    def of(cls, request: HttpRequest) -> "Unsent":
        """The CSRF token stays as it was sent, so a forged form gains nothing by coming back."""
        sent = [(name, value) for name, values in request.POST.lists() for value in values]
        fields = [(name, value) for name, value in sent if "password" not in name]
        return cls(request.get_full_path(), fields, len(fields) < len(sent) or bool(request.FILES))

    def with_token(self, token: str) -> "Unsent":
        return replace(self, fields=[*(f for f in self.fields if f[0] != CSRF_FIELD), (CSRF_FIELD, token)])

    def packed(self) -> str:
        return json.dumps({"fields": self.fields, "lacks_some": self.lacks_some})

    @classmethod
    def unpacked(cls, action: str, text: str) -> "Unsent | None":
        try:
            found = json.loads(text)
            # Encoded, since JSON can spell half a character, which no page can hold.
            fields = [(name.encode().decode(), value.encode().decode()) for name, value in found["fields"]]
            return cls(action, fields, bool(found["lacks_some"]))
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            return None
