"""The reports, in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import TINY, command

HOSTILE = "<b>=1+1"
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
# A headless window cannot be as narrow as a phone, so the page is measured in a frame.
PROBE = """<iframe srcdoc="{page}" style="width:{width}px;height:800px" onload="
  const page = this.contentDocument, root = page.documentElement;
  page.querySelectorAll('details').forEach(details => details.open = true);
  document.body.textContent = JSON.stringify({{
    overflow: root.scrollWidth - root.clientWidth, text: page.body.innerText,
    headings: [...page.querySelectorAll('h2')].map(heading => heading.textContent),
    flat: [...page.querySelectorAll('svg, .track')].filter(e => e.clientWidth < 40).length,
    injected: [...page.querySelectorAll('b')].filter(b => b.textContent).length,
    outside: page.querySelectorAll('script, link, [src], [href]').length}})"></iframe>"""


def render(page, width):
    probe = page.with_name("probe.html")
    probe.write_text('<meta charset="utf-8">'
                     + PROBE.format(page=html.escape(page.read_text()), width=width))
    line = [BROWSER, "--headless", "--disable-gpu", "--no-first-run", "--disable-quic",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            f"--user-data-dir={page.parent / 'profile'}", "--dump-dom", probe.as_uri()]
    if os.geteuid() == 0:
        line.insert(1, "--no-sandbox")
    dom = subprocess.run(line, check=True, capture_output=True, text=True, timeout=120).stdout
    return json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.S)[1]))


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Pages(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.plant = self.folder / f"{HOSTILE}.toml"
        self.plant.write_text(TINY.read_text().replace('"A"', f'"{HOSTILE}"'))

    def check(self, width):
        seen = render(self.folder / "out" / "report.html", width)
        self.assertEqual([seen[key] for key in ["overflow", "flat", "injected", "outside"]],
                         [0, 0, 0, 0])
        self.assertIn(HOSTILE, seen["text"])
        return seen["headings"]

    def test_comparison(self):
        command("compare", self.plant, "--policies=can-order,avi-pairwise", "--effort=quick",
                "-o", self.folder / "out")
        for width in [360, 1200]:
            self.assertEqual(self.check(width), [
                "Recommendation: can-order", "Beside the textbook rule",
                "The gap to the best possible", "The coming runs",
                "The inputs, as they were understood",
                "Gaps", "Cost breakdown", "Service per product",
                "Stocks and the machine", "Map of the decisions", "Search and learning curves"])

    def test_study(self):
        spec = self.folder / "spec.toml"
        spec.write_text(f'effort = "quick"\nseeds = [1, 2]\n[[plants]]\nfiles = "{HOSTILE}.toml"\n'
                        '[[methods]]\nnames = ["common-cycle", "textbook-base-stock"]\n'
                        '[analysis]\ncategories = ["plant"]')
        command("study", spec, "-o", self.folder / "out")
        self.assertIn("Mean gap to the optimum", self.check(360))
