"""The students' addresses."""

from typing import Any

ROUTES: list[Any] = []
