"""Compare: two plans on one instance."""

from explorer.views.compare.view import CompareView

__all__ = ["CompareView"]
