"""The HTML report, in a real browser."""

import re
import tempfile
import unittest
from pathlib import Path

from browser import Browser
from harness import TESTDATA, FolderTest, Json

LISTS = TESTDATA / "resolvability" / "lists-sequence.ebnf"


def luminance(color: str) -> float:
    red, green, blue = (float((int(part) / 255) ** 2.2) for part in re.findall(r"\d+", color)[:3])
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


class Html(FolderTest):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser(Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))))
        cls.addClassCleanup(cls.browser.close)
        cls.browser.call(
            "Emulation.setDeviceMetricsOverride", width=1200, height=900, deviceScaleFactor=1, mobile=False
        )

    def show(self, *paths: str | Path) -> None:
        self.ambilint(*paths, "--format", "html", "--output", "report.html")
        self.browser.open(self.folder / "report.html")

    def each(self, selector: str, expression: str = "e.textContent") -> list[Json]:
        return list(self.browser.evaluate(f"[...document.querySelectorAll('{selector}')].map(e => {expression})"))

    def test_the_readings_stand_side_by_side_with_the_difference_marked(self) -> None:
        self.show(LISTS)
        self.assertEqual(self.each(".verdicts .badge"), ["refuted", "refuted"])
        left, right = self.each("article.error svg", "e.getBoundingClientRect().toJSON()")
        self.assertEqual(left["top"], right["top"])
        self.assertLess(left["right"], right["left"])
        self.assertEqual(self.each("article.error .differs"), ["list", "list", "seq"])
        self.assertEqual(self.each("article.error .shared"), ["num"] * 4)
        self.assertEqual(set(self.each("svg g", "e.firstChild.getBBox().width >= e.lastChild.getBBox().width")), {True})

    def test_it_says_which_reading_the_generated_parser_takes(self) -> None:
        self.show(TESTDATA / "reported" / "buffer-size.y")
        self.assertEqual(self.each("article.warning .choice"), ["Bison takes reading 2."])

    def test_it_needs_nothing_else_and_every_link_leads_somewhere(self) -> None:
        self.show(LISTS, TESTDATA / "reported" / "tag-list.peg")
        self.assertEqual(len(self.browser.events_named("Network.requestWillBeSent")), 1)
        self.assertEqual(set(self.each("a", "document.querySelectorAll(e.getAttribute('href')).length")), {1})

    def test_light_and_dark(self) -> None:
        self.show(LISTS)
        for scheme in ("light", "dark"):
            self.browser.prefer(scheme)
            page = luminance(self.each("body", "getComputedStyle(e).backgroundColor")[0])
            self.assertEqual(page > 0.5, scheme == "light")
            for color in set(self.each("p, a, .badge, .caption", "getComputedStyle(e).color")):
                darker, lighter = sorted((page, luminance(color)))
                self.assertGreater((lighter + 0.05) / (darker + 0.05), 4.5, color)

    def test_the_keyboard_reaches_the_notes_and_the_source(self) -> None:
        self.show(LISTS)
        self.tab_to("a")
        self.browser.press("Enter")
        self.assertIn("Exp ::= list", self.each(":target")[0])
        self.show(LISTS)
        self.tab_to("summary")
        self.assertEqual(set(self.each("article.note", "e.checkVisibility()")), {False})
        self.browser.press("Enter")
        self.assertEqual(set(self.each("article.note", "e.checkVisibility()")), {True})

    def tab_to(self, selector: str) -> None:
        for _ in range(20):
            self.browser.press("Tab")
            if self.each(f"{selector}:focus"):
                return
        self.fail(f"Tab does not reach {selector}")

    def test_a_grammars_text_stays_text(self) -> None:
        tricky = '</style></svg></script><img src=x onerror="f()">&amp;'
        self.write({"<i>.ebnf": f"Exp ::= Exp '{tricky}' Exp | 'x' // <u>\n"})
        self.show(".")
        self.assertEqual(self.each("img, script, i, u"), [])
        self.assertIn(tricky, self.each("details .source")[0])
        self.assertIn("</style></svg></script><img src=x", self.each("svg", "e.ariaLabel")[0])


if __name__ == "__main__":
    unittest.main()
