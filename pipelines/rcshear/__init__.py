"""Batch shear, bond and flexure checks of reinforced-concrete members.

The names in `__all__` and the flow `rcshear.flows.check_inventory` are the whole Python interface. Other modules, and
the packages `rcshear_core` and `rcshear_schemas`, are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .base.errors import RcshearError
from .base.version import __version__

if TYPE_CHECKING:
    from .run.in_memory import check
    from .tools.design import design
    from .tools.study.questions import p_shear_first, required_margin, sensitivity

__all__ = ["RcshearError", "__version__", "check", "design", "p_shear_first", "required_margin", "sensitivity"]

# Loaded on first use, so that the command starts without pandas or pyarrow.
_HOMES = {
    "check": "run.in_memory",
    "design": "tools.design",
    "p_shear_first": "tools.study.questions",
    "required_margin": "tools.study.questions",
    "sensitivity": "tools.study.questions",
}


def __getattr__(name: str) -> Any:
    if name == "flows":
        return import_module(".flows", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module 'rcshear' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
