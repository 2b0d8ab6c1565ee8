"""The formats for programs: what their readers need, and that a grammar's text stays text."""

import json
import re
import unittest
from collections.abc import Iterator
from functools import cache

import jsonschema
from harness import AMBIGUOUS, FIXABLE_PEG, FIXED_PEG, SHARED, UNUSED, FolderTest, Json, ambilint

TRICKY = "</script>%0A::error::{0}[a](1)\x1b[31m\u202e"
TRICKY_GRAMMAR = f'Exp ::= Exp "{TRICKY}" Exp | "x"\n'
TRICKY_NAME = "a b,c:d%#?é\n.ebnf"


@cache
def sarif_of_testdata() -> Json:
    return ambilint("testdata", "missing.ebnf", "--format", "sarif").json


def values_of(key: str, node: Json) -> Iterator[Json]:
    if isinstance(node, dict):
        if key in node:
            yield node[key]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from values_of(key, child)


class Sarif(FolderTest):
    def results(self, *arguments: str) -> Json:
        return self.ambilint("--format", "sarif", *arguments).json["runs"][0]["results"]

    def test_the_official_schema(self) -> None:
        path = SHARED / "reference" / "sarif-schema-2.1.0.json"
        if not path.exists():
            self.skipTest(f"{path} is not there")
        validator = jsonschema.Draft4Validator(json.loads(path.read_text()))
        validator.validate(sarif_of_testdata())
        validator.validate(self.ambilint("--format", "sarif").json)

    def test_what_the_schema_misses(self) -> None:
        (run,) = sarif_of_testdata()["runs"]
        self.assertEqual(run["columnKind"], "unicodeCodePoints")
        rules = run["tool"]["driver"]["rules"]
        for rule in rules:
            self.assertTrue(rule["shortDescription"]["text"] and rule["help"]["text"] and rule["help"]["markdown"])
            self.assertIn(len(rule["fullDescription"]["text"]), range(1, 1025))
        self.assertGreater(len(run["results"]), 50)
        for result in run["results"]:
            self.assertEqual(rules[result["ruleIndex"]]["id"], result["ruleId"])
        for region in [*values_of("region", run), *values_of("deletedRegion", run)]:
            start, end = (region["startLine"], region["startColumn"]), (region["endLine"], region["endColumn"])
            self.assertTrue(min(start) >= 1 and start <= end, region)
        fingerprints = list(values_of("ambilintCause/v1", run))
        self.assertEqual(len(set(fingerprints)), len(run["results"]))

    def test_findings_are_a_success_and_an_unreadable_file_is_not(self) -> None:
        (invocation,) = sarif_of_testdata()["runs"][0]["invocations"]
        self.assertFalse(invocation["executionSuccessful"])
        self.assertIn("missing.ebnf", invocation["toolExecutionNotifications"][0]["message"]["text"])
        self.assertEqual(self.results(), [])
        self.write({"g.ebnf": UNUSED})
        self.assertTrue(self.ambilint("--format", "sarif").json["runs"][0]["invocations"][0]["executionSuccessful"])

    def test_uris_are_encoded_and_start_at_the_repository(self) -> None:
        self.write({".git/HEAD": "", f"sub/{TRICKY_NAME}": UNUSED})
        report = ambilint("--format", "sarif", f"./{TRICKY_NAME}", cwd=self.folder / "sub").json
        expected = {"uri": "sub/a%20b%2Cc%3Ad%25%23%3F%C3%A9%0A.ebnf", "uriBaseId": "%SRCROOT%"}
        self.assertEqual(next(values_of("artifactLocation", report)), expected)

    def test_messages_hold_no_placeholder_or_link(self) -> None:
        self.write({"g.ebnf": TRICKY_GRAMMAR})
        messages = "".join(message["text"] for message in values_of("message", self.results()))
        self.assertIn("{{0}}", messages)
        self.assertNotRegex(messages.replace("{{", "").replace("}}", ""), r"[{}]|\]\(")

    def test_a_fingerprint_survives_moved_lines(self) -> None:
        self.write({"g.ebnf": AMBIGUOUS})
        before = self.results()[0]["partialFingerprints"]
        self.write({"g.ebnf": "\n\n" + AMBIGUOUS})
        self.assertEqual(self.results()[0]["partialFingerprints"], before)

    def test_a_fix_applies_to_the_unedited_file(self) -> None:
        self.write({"g.peg": FIXABLE_PEG})
        text = FIXABLE_PEG
        replacements = next(values_of("replacements", self.results()))
        for edit in sorted(replacements, key=lambda edit: -int(edit["deletedRegion"]["startColumn"])):
            region = edit["deletedRegion"]
            text = text[: region["startColumn"] - 1] + edit["insertedContent"]["text"] + text[region["endColumn"] - 1 :]
        self.assertEqual(text, FIXED_PEG)


class OtherFormats(FolderTest):
    def test_json(self) -> None:
        self.write({"g.ebnf": AMBIGUOUS})
        (report,) = self.check().json["files"]
        self.assertEqual(
            [report[key] for key in ("path", "notation", "productions", "start")], ["g.ebnf", "ebnf", 2, ["Exp"]]
        )
        (finding,) = report["findings"]
        self.assertEqual(finding["location"], {"path": "g.ebnf", "line": 1, "column": 9, "endLine": 1, "endColumn": 12})
        self.assertEqual(finding["witness"]["tokens"], ['"x"', '"-"', '"x"', '"-"', '"x"'])

    def test_json_keeps_text_that_looks_like_its_own(self) -> None:
        self.write({"g.ebnf": """Exp ::= Exp 'a "tree": null' Exp | "x"\n"""})
        witness = self.check().faults[0]["witness"]
        self.assertEqual(witness["text"].count('a "tree": null'), 2)
        self.assertEqual([reading["tree"]["rule"] for reading in witness["readings"]], ["Exp", "Exp"])

    def test_github(self) -> None:
        self.write({TRICKY_NAME: TRICKY_GRAMMAR})
        (line,) = self.ambilint("--format", "github").out.splitlines()
        self.assertRegex(
            line, r"^::error file=a b%2Cc%3Ad%25#\?é⏎\.ebnf,line=1,endLine=1,col=9,endColumn=\d+,title=[^:,]+::"
        )
        self.assertIn("</script>%250A::error", line)

    def test_gitlab(self) -> None:
        self.write({"a.ebnf": UNUSED, "b.ebnf": UNUSED})
        first, second = self.ambilint("--format", "gitlab").json
        self.assertEqual((first["check_name"], first["severity"]), ("unused-rule", "minor"))
        self.assertEqual((first["location"]["path"], first["location"]["lines"]["begin"]), ("a.ebnf", 2))
        self.assertIn("Spare", first["description"])
        self.assertNotEqual(first["fingerprint"], second["fingerprint"])

    def test_no_format_passes_a_control_character_on(self) -> None:
        self.write({TRICKY_NAME: TRICKY_GRAMMAR})
        for form in ("text", "concise", "json", "sarif", "github", "gitlab", "html"):
            outcome = self.ambilint("--format", form, "-v", ".", "\x1b[2J.ebnf")
            self.assertIn("script", outcome.out)
            self.assertEqual(re.findall(r"[\x00-\x09\x0b-\x1f]", outcome.out + outcome.err), [], form)


if __name__ == "__main__":
    unittest.main()
