"""Finding out whether the file system under an SQLite catalog is shared, and whether its locks work.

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
    *("ceph", "glusterfs", "quobyte"),
    *("9p", "virtiofs", "vboxsf"),  # These lend a folder to a virtual machine.
    # Any program can serve a FUSE mount, from anywhere. Only `fuseblk` is sure to be a local device.
    *("fuse", "fusefs", "macfuse", "osxfuse"),
}
_WITHOUT_LOCKS = {
    *("afs", "pvfs2", "daos", "sshfs", "davfs", "webdav"),
    *("s3fs", "gcsfuse", "rclone", "blobfuse", "blobfuse2", "mountpoint-s3"),
}
_OPTIONS_WITHOUT_LOCKS = {"nolock", "nolocks", "locallocks", "local_lock=all", "local_lock=posix"}
_OPTIONS_WITHOUT_LOCKS |= {"localflock", "localflocks", "noflock", "nobrl"}


@dataclass(frozen=True)
class FileSystem:
    """What SQLite can rely on in a file system.

    Attributes:
        shared: Whether other machines may use the file system.
        without_locks: None if every machine sees the others' locks. Otherwise the file system's name, for an
            error message.
    """

    shared: bool
    without_locks: str | None = None


LOCAL = FileSystem(shared=False)


def file_system(path: Path) -> FileSystem:
    """The file system that holds the resolved `path`, or the one that EAQCC_DB_JOURNAL says to assume."""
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
    """The type and options of the innermost mount above `path`. Of two at one folder, the later counts."""
    import psutil

    try:
        mounts = [each for each in psutil.disk_partitions(all=True) if path.is_relative_to(each.mountpoint)]
    except OSError:
        mounts = []
    if not mounts:
        return "", set()
    mount = max(reversed(mounts), key=lambda each: len(each.mountpoint))
    kind, _, program = mount.fstype.lower().partition(".")
    # A FUSE program's name is in the type, as in fuse.sshfs, or else in the device: blobfuse2, sshfs#host:.
    program = program or mount.device.lower().partition("#")[0]
    return program if kind == "fuse" and program in _WITHOUT_LOCKS else kind, set(mount.opts.split(","))
