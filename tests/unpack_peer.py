"""Replaces the wheel of the ansible package, in the folder given, with the one collection netapp.ontap."""

import sys
from pathlib import Path
from zipfile import ZipFile

folder = Path(sys.argv[1])
(wheel,) = folder.glob("*.whl")
with ZipFile(wheel) as archive:
    archive.extractall(
        folder, [name for name in archive.namelist() if name.startswith("ansible_collections/netapp/ontap/")]
    )
wheel.unlink()
