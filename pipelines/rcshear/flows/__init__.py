"""Prefect: the public flow, its tasks, runners and server. Nothing outside this package imports Prefect."""

from . import environment  # noqa: F401 - before Prefect reads it
from .flow import check_inventory

__all__ = ["check_inventory"]
