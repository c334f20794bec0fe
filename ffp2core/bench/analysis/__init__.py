"""From runs to the paper's tables, tests and curves."""

from ffp2core.bench.analysis.anytime import convergence, share_within
from ffp2core.bench.analysis.estimates import is_estimated
from ffp2core.bench.analysis.published import read_published
from ffp2core.bench.analysis.ranking import Ranking, Verdict, ranking, ranking_method
from ffp2core.bench.analysis.rendering import Format, heading, records, render
from ffp2core.bench.analysis.scoring import best_known, caveats, score
from ffp2core.bench.analysis.significance import paired_tests
from ffp2core.bench.analysis.summaries import SETTING, by_group, by_instance, gap_by_size
