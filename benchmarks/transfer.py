"""What a visit downloads, counted on the wire.

python -m benchmarks.transfer
"""

from playwright.sync_api import sync_playwright

from tests.browser.driver import User, launch, serving
from tests.browser.link import Link
from tests.browser.visit import tour


def main() -> None:
    with (
        Link() as link,
        serving("--allow-origin", link.url) as server,
        sync_playwright() as playwright,
    ):
        link.lead_to(server.url)
        context = launch(playwright).new_context()
        print("| Visit | Step | HTTP, kB | Websocket, kB | So far, kB |\n|---|---|---|---|---|")
        for visit in ("First", "Second"):
            user, total = User(context, link.url), 0
            for step, counted in tour(user, link):
                total += sum(counted.values())
                sizes = (f"{size / 1000:,.0f}" for size in (*counted.values(), total))
                print("|", " | ".join([visit, step, *sizes]), "|")
            user.page.close()


if __name__ == "__main__":
    main()
