"""A digest of the package's source. Two machines must have the same one to work together.

A worker checks its own results, so we trust them only if it runs the same checker as we do. The
version number is not enough, since all checkouts between two releases share it. The stored
ingredients are left out of the digest, because whatever is built from them is checked.
"""

import hashlib
from pathlib import Path


def source_digest() -> str:
    """A hash of the package's source as it is on disk now. It ignores the style of line ending."""
    package = Path(__file__).parents[2]
    names = sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py"))
    digest = hashlib.sha256()
    for name in names:
        source = (package / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return digest.hexdigest()[:12]


# A Dask worker and its children keep the source that they loaded, even after an upgrade on disk.
LOADED_DIGEST = source_digest()
