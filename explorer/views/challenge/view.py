"""Challenge: the teacher's screen."""

from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.shell.view import View


class ChallengeView(View):
    def __panel__(self) -> Viewable:
        return widgets.column()
