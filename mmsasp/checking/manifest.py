"""The one JSON file of a certificate, which names its proofs."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mmsasp.checking.proof import require
from mmsasp.core.errors import InputError, VerificationError
from mmsasp.formats import json_text
from mmsasp.formats.files import reading

MANIFEST = "certificate.json"
MOST_MANIFEST_BYTES = 2**25


class Malformed(VerificationError, InputError):
    """A certificate that cannot even be read is rejected, and is bad input too."""


@contextmanager
def manifest_of(folder: Path, newest_format: int, keys: Collection[str]) -> Iterator[dict[str, Any]]:
    """An InputError from the block names the file, and rejects the certificate."""
    path = folder / MANIFEST
    if not os.path.exists(path):
        raise InputError(f"{path}: cannot read: there is no such file")
    require(path.is_file() and path.stat().st_size <= MOST_MANIFEST_BYTES, f"{path} is too large, or no ordinary file")
    try:
        with reading(path, "utf-8") as text:
            data = json_text.expect(json_text.parse(text), dict, "the top level")
            json_text.check_format(data, newest_format)
            json_text.check_keys(data, ("format", *keys), ())
            yield data
    except InputError as error:
        raise Malformed(error) from None
