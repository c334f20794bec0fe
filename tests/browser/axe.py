"""What axe-core finds on a page."""

from axe_playwright_python.base import AXE_SCRIPT

SERIOUS = ("serious", "critical")

_RUN = """async () => {
    await document.fonts.ready;
    const { violations } = await axe.run(document, { resultTypes: ["violations"], preload: false });
    return violations;
}"""


def serious_faults(page, impacts=SERIOUS):
    """A line for each element at fault, as the page stands now."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return [
        f"{rule['id']}: {node['html'][:300]} {' '.join(node['failureSummary'].split())}"
        for rule in page.evaluate(_RUN)
        for node in rule["nodes"]
        if node["impact"] in impacts
    ]
