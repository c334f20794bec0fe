"""The best loss for each number of firefighters."""

from collections.abc import Mapping
from typing import Any

from explorer.drawing.chart import Chart, Line
from explorer.views.solve.contest import Entrant
from explorer.views.solve.progress_charts import error_band
from explorer.views.solve.sweeps.base import Sweep
from ffp2core.play import crew_size, with_crew_size
from ffp2core.text import counted

_SECONDS_PER_CREW = 3.0


class CrewSweep(Sweep):
    def _new_chart(self) -> Chart:
        empty = "Start runs the solver once for each number of firefighters."
        chart = Chart("Best loss", "firefighters", empty=empty, line_tips=False, on_dot=self._pick)
        chart.figure.xaxis[0].ticker.update(min_interval=1, desired_num_ticks=10)
        return chart

    def start(
        self, most: int, solver: str, settings: Mapping[str, Any], seed: int, seconds: float | None
    ) -> None:
        instance = self._state.instance
        entrants = [
            Entrant(counted(size, "firefighter"), with_crew_size(instance, size), solver, settings)
            for size in range(1, most + 1)
        ]
        self._solving.start(entrants, seed, seconds or _SECONDS_PER_CREW)

    def refresh(self) -> None:
        self._solving.drop_outdated()
        instance, look, chart = self._state.instance, self._state.look, self._chart
        chart.figure.title.text = (
            "Expected loss by firefighters, ± its standard error"
            if instance.is_random
            else "Best loss by firefighters; green points are proved"
        )
        turn = "arrival" if instance.is_timed else "step"
        chart.figure.xaxis[0].axis_label = f"firefighters per {turn}"
        swept = self._swept()
        sizes, ends = [e.instance.crew(1)[1] for e in swept], [e.history[-1] for e in swept]
        line = Line("Best loss", look.series[0], sizes, [end.loss for end in ends])
        colours = [look.series[2 if end.lower_bound == end.loss else 0] for end in ends]
        chart.restyle(look)
        chart.show([line] * bool(ends), error_band(line, ends), self._dots(swept, sizes, colours))

    def _adopt(self, entrant: Entrant) -> None:
        size = crew_size(entrant.instance)
        # An uneven timetable could not be had back, so such a run opens beside it.
        if size is not None and crew_size(self._state.instance) is not None:
            self._state.set_firefighters(size)
