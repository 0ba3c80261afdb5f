from typing import Any

from django.core.handlers.wsgi import WSGIHandler

from config import headers


class Application(WSGIHandler):
    def __call__(self, environ: dict[str, Any], start_response: Any) -> Any:
        headers.drop_unreadable(environ)  # Django parses Content-Type before any middleware runs.
        return super().__call__(environ, start_response)


application = Application()
