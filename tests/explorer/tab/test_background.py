from explorer.server import warm_up
from explorer.tab.tab import Tab


def test_polling_goes_on_until_a_notice_that_the_last_task_raised_is_gone(monkeypatch):
    tab, loaders = Tab(), []
    monkeypatch.setattr(warm_up, "is_under_way", lambda: bool(loaders))
    tab.tasks.later("open", 0, lambda: loaders.append("timed"))
    assert tab.tasks.poll() and "compiling" in tab.browser.activities
    loaders.clear()
    assert not tab.tasks.poll() and tab.browser.activities == "[]"
