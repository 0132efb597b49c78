"""Reading and writing files so that a failure is explained and loses nothing."""

import errno
import os
import re
import unicodedata
from pathlib import Path

from taskgen import limits
from taskgen.errors import TaskgenError

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def packaged(folder: str) -> Path:
    """Where problem_bank/ or templates/ is: inside an installed wheel, or at the top of a checkout."""
    package = Path(__file__).parent
    installed = package / "_data" / folder
    return installed if installed.is_dir() else package.parent / folder


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    if not path.is_file():
        raise TaskgenError(f"{path}: {'is not a file' if path.exists() else 'no such file'}")
    try:
        with path.open("rb") as file:
            data = file.read(min(limit, path.stat().st_size) + 1)
    except OSError as error:
        raise TaskgenError(f"{path}: cannot be read ({error.strerror})") from error
    if len(data) > limit:
        raise TaskgenError(f"{path}: is larger than the limit of {limit / 2**20:g} MB")
    return data


def write_atomically(path: Path, data: bytes | str, *, durable: bool = False) -> None:
    """Replace a file in one step: whatever happens, it holds the old content or the new.

    `durable` also waits for the disk, so that the file survives a power cut.
    """
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.write(data.encode("utf-8", "surrogateescape") if isinstance(data, str) else data)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise write_failure(path, error) from error


def write_failure(path: Path, error: OSError) -> TaskgenError:
    if error.errno == errno.ENOSPC:
        cause = "the disk is full; free some space and run again"
    elif isinstance(error, PermissionError):
        cause = "it is read-only, or open in another program such as Excel; close it and run again"
    else:
        cause = error.strerror or str(error)
    return TaskgenError(f"{path}: cannot be written: {cause}. An earlier copy, if any, is unchanged")


def safe_name(text: str) -> str:
    """A file name that Windows, macOS and Linux all accept. Letters of any script are kept."""
    name = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", text)).strip("_-")[:60].rstrip("_")
    return on_disk(f"_{name}" if not name or _RESERVED_ON_WINDOWS.fullmatch(name) else name)


def on_disk(name: str) -> str:
    """Where the locale cannot spell a name, its UTF-8 bytes are used."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode("utf-8"))
    return name
