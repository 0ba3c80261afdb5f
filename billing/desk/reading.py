"""The script, a page at a time. Only the page that the server last drew can be ticked."""

from collections.abc import Mapping
from datetime import datetime
from functools import cached_property
from typing import Any

from django.core import signing
from django.utils import timezone

from billing.desk import checklist
from billing.desk.checklist import Mark, Page
from billing.desk.script import Caller
from billing.desk.snapshot import digest

READ_BACK, CLOSE = "read_back", "close"


def _unticked(page: Page) -> list[str]:
    return [item.value for item in page.items if item.applies and not item.mark]


class Reading:
    """Its state travels with the form, signed: the ticks' times, and what was on screen."""

    def __init__(
        self,
        state: str,
        key: str,
        shown: Mapping[str, Any] | None,
        caller: Caller,
        stored: Mapping[int, Mark],
    ) -> None:
        self._key, self._shown, self.caller, self._stored = key, shown, caller, stored
        self._before = self._opened(state, key)
        # Ticks made for other terms do not count, but they are there if staff go back to those.
        self._times: dict[str, str] = self._before.get("times", {})
        items = sorted(checklist.required(shown)) if shown else []
        self._boxes = {checklist.box_value(shown, item): item for item in items if shown}
        has_same_terms = self._before.get("terms") == digest(self._boxes)
        self._slug: str = self._before.get("page", "") if has_same_terms else ""

    @staticmethod
    def _opened(state: str, key: str) -> dict[str, Any]:
        try:
            return dict(signing.loads(state, salt=key))
        except signing.BadSignature:
            return {}

    @classmethod
    def is_begun(cls, state: str, key: str) -> bool:
        return bool(cls._opened(state, key).get("times"))

    @property
    def marks(self) -> dict[int, Mark]:
        made = {
            item: Mark(self.caller.staff_name, datetime.fromisoformat(self._times[box]))
            for box, item in self._boxes.items()
            if box in self._times
        }
        return made | dict(self._stored)

    @cached_property
    def pages(self) -> list[Page]:
        return checklist.pages(self._shown, self.marks, self.caller) if self._shown else []

    @property
    def unread(self) -> list[Page]:
        return [page for page in self.pages if _unticked(page)]

    @property
    def page(self) -> Page | None:
        """The one that staff turned to, or else the first that is still to be read."""
        asked = [page for page in self.pages if page.slug == self._slug]
        if not (asked or self.marks):
            return next(iter(self.pages), None)  # The opening has no item, and comes first all the same.
        ending = [page for page in self.pages if page.slug == READ_BACK] or self.pages[-1:]
        return next(iter(asked or self.unread or ending), None)

    @property
    def position(self) -> int:
        return self.pages.index(self.page) if self.page else 0

    @property
    def previous(self) -> Page | None:
        return self.pages[self.position - 1] if self.position else None

    @property
    def has_more(self) -> bool:
        return bool(self.unread) or self.position + 1 < len(self.pages)

    @property
    def state(self) -> str:
        page = self.page.slug if self.page else ""
        kept = {"times": self._times, "terms": digest(self._boxes), "page": page, "words": self._words}
        return signing.dumps(kept, salt=self._key, compress=True)

    @property
    def _words(self) -> str:
        return digest([self.page.lines, [item.value for item in self.page.items]]) if self.page else ""

    def turn_to(self, slug: str) -> None:
        """A slug that names no page turns to the first unread one."""
        self._slug = slug

    def update(self, caller: Caller, *, is_over: bool) -> None:
        """After a save, which gives the close its quote number."""
        self.caller, self._slug = caller, CLOSE if is_over else self._slug
        vars(self).pop("pages", None)

    def tick_page(self) -> bool:
        """False where the words have changed since they were drawn, so that nobody has seen these."""
        if self.page is None or self._before.get("words") != self._words:
            return False
        self._times |= dict.fromkeys(_unticked(self.page), timezone.now().isoformat(timespec="seconds"))
        position = self.position
        del self.pages
        later = [page for page in self.pages[position + 1 :] if _unticked(page) or not _has_items(page)]
        is_going_on = later and (later[0].slug not in (READ_BACK, CLOSE) or not self.unread)
        self._slug = later[0].slug if is_going_on else ""
        return True


def _has_items(page: Page) -> bool:
    return any(item.applies for item in page.items)
