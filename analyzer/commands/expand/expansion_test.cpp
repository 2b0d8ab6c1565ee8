// A grammar and its expansion, read back from the text, accept the same short inputs with as many trees.
#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/commands/commands.h"
#include "analyzer/source/source.h"
#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/enumeration.h"
#include "analyzer/testing/paper_grouper.h"
#include "analyzer/testing/random_grammar.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

constexpr std::size_t kManyTrees = 5;
using Counts = std::map<std::string, std::size_t>;

/// Nothing if the grammar accepts no input.
std::optional<std::string> expanded(const std::string& text, const std::string& to,
                                    const std::string& name = "test.ebnf") {
  const ReadText read = read_text(name, text, name.ends_with(".ebnf") ? "ebnf" : "");
  try {
    return expand_grammar({read.result.grammar, read.sources, {}}, to);
  } catch (const JobError& error) {
    REQUIRE(std::string_view(error.what()).starts_with("the grammar accepts no input"));
    return std::nullopt;
  }
}

std::optional<Counts> counts_of(const Grammar& grammar, std::size_t length) {
  Enumeration brute(grammar);
  const auto inputs = brute.inputs_up_to(length, kManyTrees);
  if (!inputs) return std::nullopt;
  Counts counts;
  for (const auto& [input, trees] : *inputs) counts[without_blanks(brute.text_of(input))] = trees.size();
  return counts;
}

enum class Kept { AsMany, AtLeastAsMany };

/// False if brute force gave up.
bool hold_expansion(const std::string& text, const std::string& to, Kept trees) {
  const std::optional<std::string> plain = expanded(text, to);
  INFO(text, "expands to\n", plain.value_or("nothing"));
  const CheckedText given(text);
  if (!plain) {
    CHECK(counts_of(given.grammar(), 5).value_or(Counts()).empty());
    return false;
  }
  const CheckedText written(*plain, to == "bison" ? "plain.y" : "plain.ebnf");
  for (const Production& production : written.grammar().productions) {
    CHECK((!production.grouping && !production.precedence));
    for_each_expr(production.body, [](const Expr& expr) { CHECK(expr.barred.empty()); });
  }
  for (const std::size_t length : {7, 5, 3}) {
    const std::optional<Counts> before = counts_of(given.grammar(), length);
    std::optional<Counts> after = before ? counts_of(written.grammar(), length) : std::nullopt;
    if (!after) continue;
    CHECK(before->size() == after->size());
    for (const auto& [input, count] : *before) {
      INFO("input: ", input);
      REQUIRE((trees == Kept::AsMany ? (*after)[input] : std::min((*after)[input], count)) == count);
    }
    return true;
  }
  return false;
}

}  // namespace

TEST_CASE("declared precedence becomes the textbook's three layers") {
  const std::string text = R"-(%left add %left mul %precedence mul > add
                              E ::= add: E "+" E | mul: E "*" E | nested: "(" E ")" | id: "id")-";
  CHECK(expanded(text, "ebnf").value() == R"-(// Written by `ambilint expand`.
%start E

E ::= add: E "+" E_2
    | E_2

E_2 ::= mul: E_2 "*" E_3
      | E_3

E_3 ::= nested: "(" E ")"
      | id: "id"
)-");
}

TEST_CASE("regular right-hand sides come back as a person writes them") {
  for (const std::string body :
       {R"("[" (S (";" S)*)? "]")", R"("a"+ "b"*)", R"(("a" | "b") "c"?)", R"("if" "c" ("else" S)?)"}) {
    CHECK(expanded("S ::= " + body, "ebnf").value().ends_with("S ::= " + body + "\n"));
  }
}

TEST_CASE("a right-hand side whose expression would be huge becomes several rules") {
  std::string text = R"(S ::= ("a" | "b")* "a")";
  for (int place = 0; place < 5; ++place) text += R"( ("a" | "b"))";
  CHECK(expanded(text, "ebnf").value().find("S_rest") != std::string::npos);
  CHECK(hold_expansion(text, "ebnf", Kept::AsMany));
}

TEST_CASE("parentheses round a lone child have one owner") {
  for (const std::string body : {"E", "E!add", R"(E ("," E)*)", R"(Flag E Flag)", R"(T | E "!")"}) {
    const std::string text =
        R"-(%grouping "(" S E ")" S ::= )-" + body + R"( E ::= add: E "+" E | "x"  Flag ::= "?"?  T ::= E)";
    CHECK(hold_expansion(text, "ebnf", Kept::AsMany));
  }
}

TEST_CASE("where a pair may keep two owners, the result says so") {
  for (const std::string body : {R"(E!lone "!" | E)", R"-("(" E ")")-", "S?"}) {
    const std::string text = R"-(%grouping "(" * ")" S ::= ()-" + body + R"()  E ::= lone: F | "e"  F ::= "f")";
    CHECK(expanded(text, "ebnf").value().find("may now be several") != std::string::npos);
    CHECK(hold_expansion(text, "ebnf", Kept::AtLeastAsMany));
  }
}

TEST_CASE("random grammars keep their inputs and their numbers of trees") {
  std::uint32_t compared = 0;
  for (std::uint32_t seed = 0; seed < scaled(300); ++seed) {
    const GrammarStyle style{.marks = seed % 4 != 0, .brackets = seed % 3 == 0, .preferences = seed % 5 == 0};
    const std::string to = style.preferences || seed % 2 == 0 ? "ebnf" : "bison";
    compared += hold_expansion(random_grammar(seed, style), to, Kept::AsMany) ? 1 : 0;
  }
  CHECK(compared > scaled(200));
}

TEST_CASE("random grammars with a grouping keep their inputs and their numbers of trees") {
  std::array<std::uint32_t, 2> compared = {};
  for (std::uint32_t seed = 0; seed < scaled(300); ++seed) {
    const std::string text =
        random_grammar(seed, {.grouping = true, .marks = seed % 4 != 0, .brackets = seed % 5 == 0});
    const bool warns = expanded(text, "ebnf").value_or("").find("may now be several") != std::string::npos;
    compared[warns ? 1 : 0] +=
        hold_expansion(text, seed % 2 == 0 ? "ebnf" : "bison", warns ? Kept::AtLeastAsMany : Kept::AsMany) ? 1 : 0;
  }
  MESSAGE(compared[0], " with as many trees, and ", compared[1], " that warn of more");
  CHECK(compared[0] > scaled(120));
}

TEST_CASE("a grouper's expansion has the trees of the paper's rules") {
  for (std::uint32_t seed = 0; seed < scaled(100); ++seed) {
    PaperGrouper paper(seed);
    const std::optional<std::string> plain = expanded(paper.toml(), "ebnf", "random.grouper.toml");
    INFO(paper.toml(), plain.value_or(""));
    std::optional<Counts> counts = plain ? counts_of(CheckedText(*plain).grammar(), 5) : Counts();
    if (!counts) continue;
    for (std::uint32_t tried = 0; tried < 20; ++tried) counts->try_emplace(paper.random_input(1 + tried % 5), 0);
    for (const auto& [input, count] : *counts) {
      if (input.size() <= 5) CHECK(count == std::min(kManyTrees, paper.trees_of(input).size()));
    }
  }
}

}  // namespace ambilint::testing
