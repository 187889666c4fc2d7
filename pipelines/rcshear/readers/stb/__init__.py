"""ST-Bridge 1.x, 2.0 and 2.1 models as schedules. `docs/st-bridge.md` gives the mapping and its assumptions."""

from .schedule import Imported, read_stb, read_stories

__all__ = ["Imported", "read_stb", "read_stories"]
