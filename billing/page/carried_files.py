"""Small uploads ride in the page that shows them, so that a browser without JavaScript can send them again.

The server keeps nothing, and a file field comes back empty.
"""

import zlib
from base64 import b64decode, b64encode

from billing.usage.files import File
from plans.tables import MAX_FILE_BYTES, MEGABYTE

_MOST_BYTES = MAX_FILE_BYTES // 2
_MOST_CHARACTERS = MEGABYTE
_SEPARATOR = b"\0"


def carry(files: list[File]) -> list[str]:
    """Nothing where they would make the page too heavy."""
    if sum(len(data) for _name, data in files) > _MOST_BYTES:
        return []
    texts = [b64encode(zlib.compress(name.encode() + _SEPARATOR + data, 3)).decode() for name, data in files]
    return texts if sum(map(len, texts)) <= _MOST_CHARACTERS else []


def carried(texts: list[str]) -> list[File]:
    """Nothing where they are not as `carry` wrote them."""
    files, room = [], _MOST_BYTES + MEGABYTE
    for text in texts:
        unpacker = zlib.decompressobj()
        try:
            both = unpacker.decompress(b64decode(text), room)
        except (ValueError, zlib.error):
            return []
        if not unpacker.eof or not (room := room - len(both)):
            return []
        name, _separator, data = both.partition(_SEPARATOR)
        files.append((name.decode(errors="replace"), data))
    return files
