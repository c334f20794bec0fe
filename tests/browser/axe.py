"""What axe-core finds on a page. No rule and no part of the page is left out."""

from axe_playwright_python.base import AXE_SCRIPT

SERIOUS = ("serious", "critical")

_RUN = """async (only) => {
    await document.fonts.ready;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    // Colours on their way to another theme's would count as faults.
    const settle = (root) => {
        for (const one of root.getAnimations()) if (one instanceof CSSTransition) one.finish();
        for (const { shadowRoot } of root.querySelectorAll("*")) if (shadowRoot) settle(shadowRoot);
    };
    settle(document);
    const rules = only ? { runOnly: [only] } : {};
    const options = { resultTypes: ["violations"], preload: false, ...rules };
    return (await axe.run(document, options)).violations;
}"""


def serious_faults(page, impacts=SERIOUS, only=None):
    """A line for each element at fault, as the page stands now. `only` names a single rule."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return [
        f"{rule['id']}: {node['html'][:300]} {' '.join(node['failureSummary'].split())}"
        for rule in page.evaluate(_RUN, only)
        for node in rule["nodes"]
        if node["impact"] in impacts
    ]
