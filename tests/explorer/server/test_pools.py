import threading

from explorer.server.pools import Job, Pool
from ffp2core import InputError


class Waiting(Job):
    """Works until it is stopped."""

    def __init__(self):
        super().__init__(self.idle)
        self.working, self.over = threading.Event(), threading.Event()

    def idle(self, job):
        self.working.set()
        while not job.cancelled():
            self.over.wait(0.005)


def finish(pool, work):
    """The pool has one place, so the second job runs only once the first is over."""
    job, follower = Job(work), Waiting()
    pool.submit(job)
    pool.submit(follower)
    assert follower.working.wait(30)
    pool.stop(follower)
    return job


def test_jobs_wait_their_turn_and_a_cancelled_one_never_starts():
    pool = Pool(lambda: 1)
    first, second, third = jobs = [Waiting() for _ in range(3)]
    for job in jobs:
        pool.submit(job)
    assert [pool.place_in_queue(job) for job in jobs] == [None, 1, 2]
    pool.stop(second)
    assert (second.finished, second.started, pool.place_in_queue(third)) == (True, False, 1)
    pool.stop(first)
    assert third.working.wait(30)
    pool.stop(third)


def test_a_paused_job_gives_up_its_place_and_queues_to_resume():
    pool, first, second = Pool(lambda: 1), Waiting(), Waiting()
    pool.submit(first)
    pool.submit(second)
    pool.pause(first)
    assert second.working.wait(30)
    pool.submit(first)
    assert (pool.place_in_queue(first), first.control.paused) == (1, True)
    pool.pause(second)
    assert (pool.place_in_queue(first), first.control.paused) == (None, False)
    pool.stop(first)
    pool.stop(second)


def test_an_error_becomes_a_message_and_frees_the_place():
    def refuse(_):
        raise InputError("no such node")

    pool = Pool(lambda: 1)
    assert finish(pool, refuse).error == "no such node"
    assert "ZeroDivisionError" in finish(pool, lambda _: 1 / 0).error
