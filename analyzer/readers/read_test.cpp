#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "analyzer/source/source.h"
#include "analyzer/testing/model_text.h"
#include "analyzer/testing/read_text.h"
#include "analyzer/testing/reader_promises.h"
#include "automata/random.h"

namespace ambilint::testing {
namespace {

std::string guess(std::string name, std::string text) {
  return read_text(std::move(name), std::move(text)).result.notation;
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

TEST_CASE("the notation is told by extension, then by content") {
  CHECK(guess("g.ebnf", "A ::= 'a' A?") == "ebnf");
  CHECK(guess("g.ebnf", "A ::= 'a' Undefined") == "ebnf");
  CHECK(guess("G.EBNF", "A ::= [a-z] A?") == "w3c-ebnf");
  CHECK(guess("g.bnf", "a = 'x', [a];") == "iso-ebnf");
  CHECK(guess("g.bnf", "a = 1*%x30") == "abnf");
  CHECK(guess("g.ebnf", "a = b b;\nb = 'x';") == "wirth-ebnf");
  CHECK(guess("g.ebnf", "a = 'x' | 'y' .") == "wirth-ebnf");
  CHECK(guess("g.ebnf", "a = 'x' | 'y' ;") == "iso-ebnf");
  CHECK(guess("grammar.txt", "%token A\n%%\ns: A { act(); };") == "bison");
  CHECK(has_grammar_extension("dir/A.Grouper.TOML"));
  CHECK_FALSE(has_grammar_extension("ambilint.toml"));
}

TEST_CASE("a file with a mistake is read in the notation that reads most of it") {
  const ReadText read = read_text("g.ebnf", "A ::= [a-z] B C\nB ::= [0-9]+ [a-f]*\nC ::= )\n");
  CHECK(read.result.notation == "w3c-ebnf");
  CHECK(read.result.findings.size() == 1);
  CHECK_FALSE(read.result.foreign);
  CHECK(guess("g.ebnf", "A ::= 'a' B\nB ::= )") == "ebnf");
}

TEST_CASE("a file in no notation says what was tried") {
  const ReadText read = read_text("g.bnf", "(a (b))\n(b x)\n");
  CHECK(read.result.foreign);
  const std::string& message = read.result.findings.at(0).message;
  CHECK(message.find("wirth-ebnf") != std::string::npos);
  CHECK(message.find("--notation") != std::string::npos);
}

TEST_CASE("an unknown notation or start rule is refused") {
  CHECK_THROWS_WITH_AS((void)read_text("g", "a", "yak"), doctest::Contains("bison"), JobError);
  const Overlay files{{"g.ebnf", "Program ::= Term  Term ::= 'a'"}};
  CHECK(entry_points_text(read_overlay(files, {.paths = {"g.ebnf"}, .start = {"Term", "Program"}}).result.grammar) ==
        "Term Program");
  CHECK_THROWS_WITH_AS((void)read_overlay(files, {.paths = {"g.ebnf"}, .start = {"Trem"}}),
                       doctest::Contains("did you mean `Term`"), JobError);
}

TEST_CASE("empty and binary files are errors in every notation") {
  for (const std::string_view notation : notation_names()) {
    CHECK(findings_text(read_text("g", " \n", std::string(notation)).result.findings) ==
          "1:1 syntax-error: expected a grammar, found an empty file");
    const ReadText binary = read_text("g", std::string("\0\1\2\3\xFF\0\0\7", 8), std::string(notation));
    CHECK(findings_text(binary.result.findings) == "1:1 syntax-error: expected a grammar, found binary data");
    CHECK(binary.result.foreign);
  }
  CHECK(findings_text(read_text("g.ebnf", "// later", "ebnf").result.findings) ==
        "1:1 syntax-error: expected a grammar, found no rule");
}

TEST_CASE("a mistake in a file that is not UTF-8 names the code page that was assumed") {
  const ReadText shift_jis = read_text("g.y", "%%\na: \"\x95\x5C\";");
  CHECK(shift_jis.result.findings.at(0).help.at(0).find("Windows-1252") != std::string::npos);
  CHECK(read_text("g.wsn", "a = \"é\" ) .").result.findings.at(0).help.empty());
}

struct Form {
  std::string file;
  std::string head;  ///< of a rule, whose name is the argument
  std::string end;
};

const std::vector<Form> kForms = {{"g.ebnf", "R{} ::= ", "\n"}, {"g.bnf", "[1] R{} ::= ", "\n"},
                                  {"g.abnf", "R{} = ", "\n"},   {"g.isoebnf", "R{} = ", ";\n"},
                                  {"g.wsn", "R{} = ", ".\n"},   {"g.syncon", "type R{0} syncon r{0}: R{0} = ", "\n"}};

std::string rule(const Form& form, int number, const std::string& body) {
  return fmt::format(fmt::runtime(form.head), number) + body + form.end;
}

TEST_CASE("nesting goes 1,000 deep and no deeper") {
  for (const Form& form : kForms) {
    INFO(form.file);
    const auto nested = [&](std::size_t depth) {
      return rule(form, 0, repeated("(", depth) + "\"a\"" + repeated(")", depth));
    };
    CHECK(read_text(form.file, nested(1000)).result.findings.empty());
    CHECK_THROWS_WITH_AS((void)read_text(form.file, nested(1001)), doctest::Contains("1,000 levels"), JobError);
    CHECK_THROWS_AS((void)read_text(form.file, nested(200'000)), JobError);
  }
  // Operators after a bracket push all that it holds down.
  const std::string stacked = "A ::= " + repeated("(", 50) + "'a'" + repeated(repeated("?", 50) + ")", 50);
  CHECK_THROWS_AS((void)read_text("g.ebnf", stacked), JobError);
  CHECK_THROWS_AS((void)read_text("g.ebnf", "A ::= [a]" + repeated(" - [b]", 2000)), JobError);
}

TEST_CASE("a chain of 20,000 rules is read") {
  for (const Form& form : kForms) {
    std::string text;
    for (int link = 0; link < 20'000; ++link) text += rule(form, link, fmt::format("R{}", link + 1));
    const ReadText read = read_text(form.file, text + rule(form, 20'000, "\"a\""));
    CHECK_MESSAGE(read.result.written_productions == 20'001, form.file);
    CHECK(entry_points_text(read.result.grammar) == "R0");
  }
}

TEST_CASE("the other limits are named") {
  CHECK_THROWS_WITH_AS((void)read_text("g.ebnf", "A ::= " + repeated("|", 100'000)),
                       doctest::Contains("100,000 productions"), JobError);
  CHECK_THROWS_WITH_AS((void)read_text("g.abnf", "a = 1000001a"), doctest::Contains("1,000,000"), JobError);
}

TEST_CASE("rules that double at each step are not written out") {
  std::string text = "s ::= r0 - 'x'\nr70 ::= [a-z]\n";
  for (int step = 0; step < 70; ++step) text += fmt::format("r{0} ::= r{1} r{1}\n", step, step + 1);
  CHECK(rules_text(read_text("g.ebnf", text).result.grammar).starts_with("s = r0 (conditional);"));
}

TEST_CASE("a file full of mistakes gives a bounded report") {
  for (const std::string_view line : {"A ::= )\n", "A /*\n"}) {
    const ReadText read = read_text("g.ebnf", repeated(line, 20'000), "ebnf");
    CHECK(read.result.incomplete);
    CHECK(read.result.findings.size() <= 100);
  }
}

std::string mutated(std::string text, const std::string& other, automata::Random& random) {
  constexpr std::string_view kBytes = "()[]{}<>|/\\*+?!&-~^%@#$:;=,.'\"` \n\t0\xC3\xE2";
  for (std::uint32_t changes = 1 + random.below(4); changes > 0 && !text.empty(); --changes) {
    const std::size_t at = random.below(text.size());
    const std::uint32_t kind = random.below(10);
    const std::size_t length = 1 + random.below(12);
    if (kind < 4) text.insert(at, 1, random.pick(kBytes));
    if (kind >= 4 && kind < 7) text.erase(at, length);
    if (kind == 7 || kind == 8) text.insert(at, other.substr(random.below(other.size()), length));
    if (kind == 9) text.resize(at);
  }
  return text;
}

TEST_CASE("every reader keeps its promises on mutated test data") {
  std::map<std::string, std::vector<std::string>> seeds;
  for (const std::string& path : files_under("testdata")) {
    if (!has_grammar_extension(path)) continue;
    const ReadText read = read_file(path);
    seeds[read.result.notation].push_back(read.sources.file(0).bytes);
  }
  seeds["abnf-peg"] = seeds["abnf"];
  automata::Random random(8);
  for (const std::string_view name : notation_names()) {
    const std::string notation(name);
    REQUIRE_MESSAGE(!seeds[notation].empty(), notation);
    for (int round = 0; round < 300; ++round) {
      const std::string& seed = random.pick(seeds[notation]);
      const std::string text = mutated(seed, random.pick(seeds[notation]), random);
      CHECK_MESSAGE(broken_promise_on(notation, text) == "", notation, ": ", text);
    }
  }
}

}  // namespace
}  // namespace ambilint::testing
