"""The exporter's own warnings and errors, by which it says that a value in the file is a placeholder."""

from .document import Element
from .model import Member
from .values import identifier


def _family(tag: str) -> str:
    """A section's parts have no ids, so a log entry that names one gives the section's."""
    if tag.startswith("StbSec") and "_S" not in tag and "Steel" not in tag and "CFT" not in tag:
        return next((f"StbSec{kind}" for kind in ("Column", "Beam") if kind in tag), tag)
    return tag


class ExportLog:
    def __init__(self, root: Element) -> None:
        entries = [entry for part in root.below("StbExportInformation") for entry in part.walk()]
        self._named = {
            (_family(entry.get("object_name")), identifier(entry.get("id_object")))
            for entry in entries
            if entry.tag in ("StbExportError", "StbExportWarning")
        }

    def doubts(self, member: Member) -> bool:
        """An entry without an id is about every element of its kind, and one without a name about the whole file."""
        if not self._named:
            return False
        parts = [(_family(part.tag), identifier(part.get("id"))) for part in (member.element, member.section) if part]
        parts += [("StbNode", node) for node in member.nodes]
        whole = {("", ""), ("StbCommon", "")}
        return not self._named.isdisjoint([*parts, *((tag, "") for tag, _ in parts), *whole])
