"""One tab's background jobs. A periodic callback brings their news to the page's thread."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from bokeh.document import Document

from explorer.server import warm_up
from explorer.server.line import is_deserted
from explorer.server.pools import CHORES, Job, Pool
from explorer.tab.browser import Browser
from ffp2core.instance import Kind

_MILLISECONDS_BETWEEN_POLLS = 40


@dataclass(eq=False)
class Task:
    slot: str
    label: str
    job: Job
    pool: Pool
    done: Callable[[Any], object]
    failed: Callable[[str | None], None]
    """Gets the message, or None after a cancellation."""
    polled: Callable[[], None] | None = None
    """For a task that shows its own progress, and whose stop still gives a value."""
    id: str = field(default_factory=lambda: uuid4().hex)

    @property
    def waiting_text(self) -> str | None:
        place = self.pool.place_in_queue(self.job)
        return None if place is None else f"Number {place} in the queue"

    def stop(self) -> None:
        self.pool.stop(self.job)


class Tasks:
    """Each task has a slot, such as "open"; a new one cancels the slot's last. One without a
    label is not announced. Those `beside` others have slots of their own, and are polled with them.
    """

    def __init__(self, browser: Browser, beside: "Tasks | None" = None) -> None:
        self._browser = browser
        self._group: list[Tasks] = beside._group if beside else []
        self._group.append(self)
        self._tasks: dict[str, Task] = {}
        self._postponed: dict[str, tuple[float, Callable[[], object]]] = {}
        self._document: Document | None = None
        self._timer: Any = None
        self.unlisted: tuple[str, ...] = ()
        """Slots whose progress the view on show displays itself."""
        browser.on_cancel = self._stop_by_id

    def __contains__(self, slot: str) -> bool:
        return slot in self._tasks

    def start(
        self,
        slot: str,
        label: str,
        work: Callable[[Job], Any],
        done: Callable[[Any], object],
        *,
        pool: Pool = CHORES,
        failed: Callable[[str | None], None] | None = None,
        polled: Callable[[], None] | None = None,
    ) -> Task:
        self.drop(slot)
        task = Task(slot, label, Job(work), pool, done, failed or self._browser.complain, polled)
        self._tasks[slot] = task
        pool.submit(task.job)
        self._keep_polling()
        return task

    def later(self, slot: str, seconds: float, action: Callable[[], object]) -> None:
        """Call `action` once on the page's thread, in place of the slot's last."""
        self._postponed[slot] = (time.monotonic() + seconds, action)
        self._keep_polling()

    def drop(self, slot: str) -> None:
        """Stop a task and forget it: none of its callbacks is called again."""
        self._postponed.pop(slot, None)
        if slot in self._tasks:
            self._tasks.pop(slot).stop()

    def drop_all(self, but: tuple[str, ...] = ()) -> None:
        for slot in [*self._tasks, *self._postponed]:
            if not slot.startswith(but):
                self.drop(slot)

    def attach(self, document: Document) -> None:
        """Start delivering news. Panel drops changes made before the page has loaded."""
        self._document = document
        self._keep_polling()

    def warm_up_for(self, kind: Kind) -> None:
        """Get the solvers ready for this kind of game, and say so meanwhile."""
        warm_up.start_loading_for(kind)
        if warm_up.is_under_way():
            self._keep_polling()

    def _keep_polling(self) -> None:
        if self is not self._group[0]:
            self._group[0]._keep_polling()
        elif self._timer is None and self._document is not None:
            period = _MILLISECONDS_BETWEEN_POLLS
            self._timer = self._document.add_periodic_callback(self._on_timer, period)

    def poll(self) -> bool:
        """Whether there is reason to poll again: work, or a notice to take away later."""
        for tasks in self._group:
            tasks._deliver()
        labels = {
            task.id: " · ".join(filter(None, (task.label, task.waiting_text)))
            for tasks in self._group
            for task in tasks._tasks.values()
            if task.label and not task.slot.startswith(tasks.unlisted)
        }
        warming_up = warm_up.is_under_way()
        self._browser.show_activities(labels, warming_up)
        return warming_up or any(tasks._tasks or tasks._postponed for tasks in self._group)

    def _all(self) -> list[Task]:
        return [task for tasks in self._group for task in tasks._tasks.values()]

    def _deliver(self) -> None:
        for slot, task in list(self._tasks.items()):
            if self._tasks.get(slot) is task:
                with self._browser.reporting():
                    self._poll(slot, task)
        for slot, (due, action) in list(self._postponed.items()):
            if due <= time.monotonic() and slot in self._postponed:
                del self._postponed[slot]
                with self._browser.reporting():
                    action()

    def _poll(self, slot: str, task: Task) -> None:
        job = task.job
        finished = job.finished
        while job.warnings:
            self._browser.warn(job.warnings.popleft())
        if not finished:
            if task.polled:
                task.polled()
            return
        del self._tasks[slot]
        if job.cancelled() and (task.polled is None or job.value is None):
            task.failed(None)
        elif job.error is not None:
            task.failed(job.error)
        else:
            task.done(job.value)

    def _on_timer(self) -> None:
        # A session outlasts its tab, by too long for a queue.
        document: Any = self._document
        if is_deserted(document.session_context.session):
            for task in self._all():
                task.stop()
        if not self.poll():
            document.remove_periodic_callback(self._timer)
            self._timer = None

    def _stop_by_id(self, identifier: str) -> None:
        for task in self._all():
            if task.id == identifier:
                task.stop()
