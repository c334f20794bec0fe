"""A component whose script the browser can cache."""

from typing import Any, ClassVar

from bokeh.document import Document
from panel.custom import JSComponent

from explorer.assets import publish


class Script(JSComponent):
    """Panel would send the script with every visit. A notebook has no other way to get it."""

    is_published: ClassVar[bool] = False
    """Set by a server that serves what `publish` names."""

    def _get_properties(self, doc: Document | None) -> dict[str, Any]:
        properties = super()._get_properties(doc)
        if Script.is_published and doc and doc.session_context:
            properties |= {"bundle": "url", "esm": f"./{publish(str(self._esm).encode(), '.js')}"}
        return properties
