"""What two machines must share before one takes the other's results as checked.

The number of the release is not enough, since checkouts between two releases have the same one.
Stored ingredients do not count: whatever is built from them goes through the checker.
"""

import hashlib
from pathlib import Path


def source_digest() -> str:
    """A hash of the package's source as it is on disk now, whatever its line ends."""
    package, digest = Path(__file__).parents[2], hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        source = (package / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return digest.hexdigest()[:12]


# A Dask worker and its children keep the source that they loaded, even after an upgrade on disk.
LOADED_DIGEST = source_digest()
