"""`rcshear example`: the invented example job and its files."""

import shutil
from pathlib import Path

from ..base.errors import RcshearError

_PACKED = Path(__file__).with_name("example_data")  # where a wheel puts the repository's `data`
_LEFT_OUT = ("verification", "README.md", "out")


def write_example(folder: Path) -> Path:
    """Returns the job file. Its results go to `out` inside the folder. No file is replaced."""
    source = _PACKED if _PACKED.exists() else Path(__file__).parents[3] / "data"
    found = (path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file())
    names = [name for name in found if name.parts[0] not in _LEFT_OUT]
    if taken := next((folder / name for name in names if (folder / name).exists()), None):
        raise RcshearError(
            f"{taken} exists, and may hold your edits; choose another folder",
            f"{taken} は既にあります。別のフォルダーを指定してください",
        )
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if name.suffix == ".toml":
            (folder / name).write_bytes((source / name).read_bytes().replace(b'"../out', b'"out'))
        else:
            shutil.copyfile(source / name, folder / name)
    return folder / "job.toml"
