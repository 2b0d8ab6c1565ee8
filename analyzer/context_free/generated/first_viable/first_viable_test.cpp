// Holds the model of ANTLR's parser, and the proofs of dead alternatives, against plain backtracking.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <functional>
#include <set>

#include "analyzer/testing/checked_text.h"
#include "automata/random.h"

namespace ambilint {
namespace {

using testing::CheckedText;

constexpr std::uint32_t kRules = 3;

/// Rules use only later ones, or themselves after a token, and loops begin with a token: ANTLR refuses the rest.
std::string random_sequence(automata::Random& random, std::uint32_t rule, int depth) {
  std::string text;
  for (std::uint32_t parts = 1 + random.below(2); parts > 0; --parts) {
    const std::string token = random.below(2) == 0 ? "'a'" : "'b'";
    const std::uint32_t kind = random.below(depth < 2 ? 8 : 4);
    if (kind < 2 || (kind < 4 && rule + 1 == kRules)) {
      text += token;
    } else if (kind < 4) {
      text += fmt::format("r{}", rule + 1 + random.below(kRules - rule - 1));
    } else if (kind == 4) {
      const std::string first = random_sequence(random, rule, depth + 1);
      text += fmt::format("({} | {})", first, random_sequence(random, rule, depth + 1));
    } else {
      const std::string rest = kind == 5 ? fmt::format(" r{}", rule) : "";
      text += fmt::format("({}{}){}", token, rest, std::array{"?", "*", "+", "??", "*?"}[random.below(5)]);
    }
    text += ' ';
  }
  // An alternative that is nothing but a repeat must not have the same range as that.
  return "(" + text + ") ";
}

class Backtracker {
 public:
  Backtracker(const Grammar& grammar, std::string text) : grammar_(grammar), text_(std::move(text)) {}

  /// The labels and tokens of the first tree, in preorder with a `)` after each node; empty if there is none.
  std::vector<std::string> run() {
    match(Expr::rule(0, {}), 0, [](std::size_t) { return true; });
    return shown_;
  }
  /// Where the parts begin and end that the tree took.
  [[nodiscard]] const std::vector<SourceRange>& taken() const { return taken_; }

 private:
  using Then = std::function<bool(std::size_t)>;

  template <class Item>
  static bool with(std::vector<Item>& list, Item item, const std::function<bool()>& rest) {
    list.push_back(std::move(item));
    if (rest()) return true;
    list.pop_back();
    return false;
  }

  bool sequence(std::span<const Expr> parts, std::size_t at, const Then& then) {
    return parts.empty()
               ? then(at)
               : match(parts[0], at, [&](std::size_t next) { return sequence(parts.subspan(1), next, then); });
  }

  bool repeat(const Expr& loop, std::uint32_t count, std::size_t at, const Then& then) {
    const auto more = [&] {
      return count < loop.max && with(
                                     taken_, loop.range,
                                     [&] {
                                       return match(loop.children[0], at, [&](std::size_t next) {
                                         return repeat(loop, count + 1, next, then);
                                       });
                                     });
    };
    if (count < loop.min) return more();
    return loop.lazy ? then(at) || more() : more() || then(at);
  }

  bool match(const Expr& expr, std::size_t at, const Then& then) {
    if (expr.kind == ExprKind::Sequence) return sequence(expr.children, at, then);
    if (expr.kind == ExprKind::Repeat) return repeat(expr, 0, at, then);
    if (expr.kind == ExprKind::Token) {
      const Token& token = grammar_.tokens[expr.id];
      const bool fits = token.end_of_input ? at == text_.size() : at < text_.size() && text_[at] == token.name[1];
      return fits && with(shown_, token.name, [&] { return then(at + 1); });
    }
    if (expr.kind == ExprKind::Choice) {
      return std::ranges::any_of(expr.children, [&](const Expr& child) {
        return match(child, at,
                     [&](std::size_t next) { return with(taken_, child.range, [&] { return then(next); }); });
      });
    }
    return std::ranges::any_of(grammar_.rules[expr.id].productions, [&](ProductionId id) {
      const Production& production = grammar_.productions[id];
      const auto close = [&](std::size_t next) {
        return with(shown_, std::string(")"),
                    [&] { return with(taken_, production.range, [&] { return then(next); }); });
      };
      return with(shown_, production.label, [&] { return match(production.body, at, close); });
    });
  }

  const Grammar& grammar_;
  std::string text_;
  std::vector<std::string> shown_;
  std::vector<SourceRange> taken_;
};

std::vector<std::string> flattened(const reports::Tree& tree) {
  std::vector<std::string> shown;
  std::vector<std::uint32_t> left;
  for (const reports::TreeNode& node : tree) {
    shown.push_back(node.label);
    if (!left.empty()) --left.back();
    if (!node.rule.empty()) left.push_back(node.child_count);
    for (; !left.empty() && left.back() == 0; left.pop_back()) shown.emplace_back(")");
  }
  return shown;
}

std::string chosen_outline(const std::string& rules, const std::string& input) {
  const reports::ParseReport report = CheckedText("grammar G; " + rules, "G.g4").parse(input);
  if (!report.choice) return "unknown";
  return report.choice->chosen ? testing::outline(report.readings[*report.choice->chosen].tree) : "rejected";
}

TEST_CASE("ANTLR's tree is the first that backtracking finds, and takes no part that is called unreachable") {
  std::size_t trees = 0;
  std::size_t dead = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    automata::Random random(seed);
    std::string text = "grammar G; top : r0 EOF ;";
    for (std::uint32_t rule = 0; rule < kRules; ++rule) {
      const std::string first = random_sequence(random, rule, 0);
      text += fmt::format(" r{} : {}| {};", rule, first, random_sequence(random, rule, 0));
    }
    text += " A : 'a' ; B : 'b' ;";
    CAPTURE(text);
    const CheckedText checked(text, "G.g4");
    if (checked.grammar().entry_points.size() > 1) continue;
    std::set<SourceRange> taken;
    for (std::uint32_t bits = 1; bits < 32; ++bits) {
      std::string input;
      for (std::uint32_t rest = bits; rest > 1; rest /= 2) input += "ab"[rest % 2];
      CAPTURE(input);
      Backtracker backtracker(checked.grammar(), input);
      const std::vector<std::string> expected = backtracker.run();
      taken.insert(backtracker.taken().begin(), backtracker.taken().end());
      const reports::ParseReport report = checked.parse(input);
      const std::optional<std::uint32_t> chosen = report.choice.value().chosen;
      CHECK((chosen ? flattened(report.readings[*chosen].tree) : std::vector<std::string>()) == expected);
      trees += report.readings.size() > 1 ? 1 : 0;
    }
    const CheckOptions options{.unwanted_rules = {"ambiguity", "undecided", "lookahead-conflict"}};
    for (const reports::Finding& finding : testing::findings_of(checked.check(options), "unreachable-alternative")) {
      CAPTURE(finding.message);
      const SourceRange range{0, finding.location.column - 1, finding.location.end_column - 1};
      CHECK(!taken.contains(range));
      ++dead;
    }
  }
  CHECK(trees > 50);
  CHECK(dead > 10);
}

TEST_CASE("ANTLR climbs precedence, and tries infix operators before suffixes") {
  CHECK(chosen_outline("s : e EOF; e : <assoc=right> e '^' e #P | e '-' e #M | 'x' #X;", "x-x^x^x-x") ==
        "s.1(M(M(X, P(X, P(X, X))), X))");
  CHECK(chosen_outline("s : e e? EOF; e : e '!' #S | e '!' e #I | 'x' #X;", "x!x") == "s.1(I(X, X))");
}

TEST_CASE("ANTLR's choice is left unsaid where a predicate or its guess at the end decides") {
  CHECK(chosen_outline("s : a EOF; a : {p()}? 'x' | 'x' 'y'?;", "x") == "unknown");
  CHECK(chosen_outline("s : x | '(' s 'b' ')'; x : 'a' | 'a' 'b';", "ab") == "unknown");
  CHECK(chosen_outline("s : 'a' | 'a' 'b';", "ab") == "s.2");
  // ANTLR takes the empty alternative, and stops before the input.
  CHECK(chosen_outline("s : a+ s 'x' | ; a : 'x';", "xx") == "unknown");
  // It reads two of `a`, since only that way could also end `unused`.
  CHECK(chosen_outline("s : a+ s | '-' | '(' s ')'; a : 'x'? 'x'; unused : a . '-';", "xx-") == "unknown");
  CHECK(chosen_outline("s : s '+' s | 'x' | '(' s ')';", "x+x").starts_with("s.1"));
}

TEST_CASE("a deep input takes no native stack in ANTLR's parser") {
  const std::string input = std::string(20'000, '(') + 'x' + std::string(20'000, ')');
  CHECK(CheckedText("grammar G; s : e EOF; e : '(' e ')' | 'x';", "G.g4").parse(input).choice.value().chosen == 0U);
}

TEST_CASE("a rejection names the lexer rule that is to blame, and no other") {
  const CheckedText checked(
      "grammar G; s : N ('-' N | '..' N | F | ID)? EOF | 'if'; N : '-'? [0-9]+; F : [0-9]+ '.'; ID : [a-z]+;", "G.g4");
  CHECK(checked.parse("1-1").cause.value().message.find("`-` and then `1`") != std::string::npos);
  CHECK(checked.parse("1if").cause.value().message.find("ID, which matches it too") != std::string::npos);
  CHECK_FALSE(checked.parse("x").cause);
}

}  // namespace
}  // namespace ambilint
