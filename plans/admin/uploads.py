"""Keeps uploaded files in the database between their preview and their import."""

import uuid
from dataclasses import dataclass
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import Truncator

from plans.models import PendingFile
from plans.sheets.reading import File
from plans.tables import MAX_FILE_BYTES

KEPT_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Upload:
    batch: str
    files: list[File]

    @classmethod
    def of(cls, request: HttpRequest) -> "Upload":
        """The files sent with this request, or else those that its `batch` names."""
        if sent := request.FILES.getlist("files"):
            PendingFile.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
            batch = uuid.uuid4()
            # One byte past the limit is enough for the reader to refuse the file by name.
            files = [(Truncator(str(file.name)).chars(255), file.read(MAX_FILE_BYTES + 1)) for file in sent]
            PendingFile.objects.bulk_create(
                PendingFile(batch=batch, user_id=request.user.pk, name=name, content=content)
                for name, content in files
            )
            return cls(str(batch), files)
        try:
            batch = uuid.UUID(request.POST.get("batch", ""))
        except ValueError:
            return cls("", [])
        kept = PendingFile.objects.filter(batch=batch, user=request.user.pk)
        return cls(str(batch), [(file.name, bytes(file.content)) for file in kept])

    @property
    def names(self) -> str:
        return ", ".join(name for name, _content in self.files)

    @property
    def is_gone(self) -> bool:
        return bool(self.batch) and not self.files

    def discard(self) -> None:
        if self.batch:
            PendingFile.objects.filter(batch=self.batch).delete()
