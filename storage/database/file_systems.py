"""What the file system under an SQLite catalog can be trusted with.

A write-ahead log needs memory that all its users share, which two machines do not have. A rollback journal
needs only locks that every machine sees.
"""

import os
from dataclasses import dataclass
from pathlib import Path

from ...core.errors import InputError

_SHARED = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "gfs2", "ocfs2"),
    *("lustre", "gpfs", "mmfs", "beegfs", "fhgfs", "panfs", "wekafs", "dvs"),
    *("ceph", "ceph-fuse", "glusterfs", "quobyte", "juicefs", "mfs"),
    *("9p", "virtiofs", "vboxsf", "vmhgfs-fuse"),  # These lend a folder to a virtual machine.
}
_WITHOUT_LOCKS = {
    *("afs", "pvfs2", "daos", "sshfs", "davfs", "webdav"),
    *("s3fs", "gcsfuse", "rclone", "blobfuse2"),
}
_OPTIONS_WITHOUT_LOCKS = {"nolock", "nolocks", "locallocks", "local_lock=all", "local_lock=posix"}
_OPTIONS_WITHOUT_LOCKS |= {"localflock", "localflocks", "noflock", "nobrl"}


@dataclass(frozen=True)
class FileSystem:
    """It is `shared` if other machines may use it. `without_locks` describes one that hides their locks."""

    shared: bool
    without_locks: str | None = None


LOCAL = FileSystem(shared=False)


def file_system(path: Path) -> FileSystem:
    """What holds the resolved `path`, unless EAQCC_DB_JOURNAL says how to treat it."""
    if chosen := os.environ.get("EAQCC_DB_JOURNAL"):
        if chosen not in ("wal", "rollback"):
            raise InputError(f"EAQCC_DB_JOURNAL is {chosen!r}; give wal or rollback, or leave it unset")
        return FileSystem(shared=chosen == "rollback")
    kind, options = _mount(path)
    if kind in _WITHOUT_LOCKS:
        return FileSystem(shared=True, without_locks=kind)
    # Windows names a share by its server, or marks its drive as remote.
    if not (kind in _SHARED or "remote" in options or path.drive.startswith("\\\\")):
        return LOCAL
    option = min(options & _OPTIONS_WITHOUT_LOCKS, default=None)
    return FileSystem(shared=True, without_locks=option and f"{kind}, mounted with {option}")


def _mount(path: Path) -> tuple[str, set[str]]:
    """The type and options of the innermost mount. Of two at one folder, the later hides the earlier."""
    import psutil

    try:
        mounts = [each for each in psutil.disk_partitions(all=True) if path.is_relative_to(each.mountpoint)]
    except OSError:
        mounts = []
    if not mounts:
        return "", set()
    mount = max(reversed(mounts), key=lambda each: len(each.mountpoint))
    return mount.fstype.lower().removeprefix("fuse."), set(mount.opts.split(","))
