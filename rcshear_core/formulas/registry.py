"""Every method, by id."""

from difflib import get_close_matches

from ..base.text import WordedError
from . import (
    abroad,
    beam_shear,
    bond,
    bridge_shear,
    building_shear,
    comparison,
    flexure,
    interaction,
    joints,
    strut,
    truss_arch,
    walls,
)
from .method import Kind, Method

_FAMILIES = (flexure, building_shear, truss_arch, bridge_shear, beam_shear, strut, comparison, interaction, bond)

METHODS: dict[str, Method] = {method.id: method for family in _FAMILIES for method in family.METHODS}
ALL_METHODS: dict[str, Method] = METHODS | {
    method.id: method for method in (*abroad.METHODS, *walls.METHODS, *joints.METHODS)
}


def lookup(name: str, kind: Kind | None = None) -> Method:
    """The method called `name`. A ValueError lists the near ids."""
    ids = [method.id for method in METHODS.values() if kind == method.kind] if kind else list(ALL_METHODS)
    if name in ids:
        return ALL_METHODS[name]
    if name in METHODS:
        raise WordedError(
            f"'{name}' is a {METHODS[name].kind} strength, not a {kind} strength",
            f"'{name}' は {kind} ではなく {METHODS[name].kind} の算定式です",
        )
    near = dict.fromkeys([*get_close_matches(name.lower(), ids, 4), *(i for i in ids if name and name.lower() in i)])
    raise WordedError(
        f"unknown method '{name}'; {'did you mean' if near else 'choose from'} {', '.join(near or ids)}?",
        f"算定式 '{name}' は不明です。候補：{', '.join(near or ids)}",
    )
