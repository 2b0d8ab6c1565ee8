// What is proved of two PEGs: known pairs, and random edits against every short input.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "analyzer/peg/peg.h"
#include "analyzer/testing/random_peg.h"
#include "analyzer/testing/read_text.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

/// `K` for keeps-inputs, `A` for adds-no-inputs and `T` for keeps-trees.
std::string letters_of(const PegLikeness& likeness) {
  return std::string(likeness.keeps_inputs ? "K" : "") + (likeness.adds_no_inputs ? "A" : "") +
         (likeness.keeps_trees ? "T" : "");
}

std::string proved_of(const ReadText& old, const ReadText& now) {
  REQUIRE_FALSE((old.result.incomplete || now.result.incomplete));
  const CheckOptions options;
  return letters_of(
      prove_pegs_alike({old.result.grammar, old.sources, options}, {now.result.grammar, now.sources, options}));
}

/// The answer must be the same, turned round, for the opposite change.
void expect_proved(const std::string& letters, const std::string& old, const std::string& now,
                   const std::string& old_name = "a.peggy", const std::string& new_name = "") {
  INFO(old, "\nbecomes\n", now);
  const ReadText first = read_text(old_name, old);
  const ReadText second = read_text(new_name.empty() ? old_name : new_name, now);
  CHECK(proved_of(first, second) == letters);
  const auto has = [&](char letter) { return letters.find(letter) != std::string::npos; };
  CHECK(proved_of(second, first) == letters_of({has('A'), has('K'), has('T')}));
}

TEST_CASE("refactorings of a PEG are proved to change nothing") {
  const std::string list = "S = '[' I (',' I)* ']'\nI = S / W\nW = [a-z]+";
  expect_proved("KAT", list, "List = '[' Item (',' Item)* ']'\nWord = [a-z]+\nItem = Word / List");
  expect_proved("KAT", list, "S = '[' (S / W) (',' (S / [a-z]+))* ']'\nW = [a-z]+");
  expect_proved("KAT", list, "S = '[' Is ']'\nIs = I More*\nMore = ',' I\nI = S / W\nW = [a-z]+");
  expect_proved("KAT", list, "S = '[' Is ']'\nIs = I ',' Is / I\nI = S / W\nW = [a-z] [a-z]*");
  expect_proved("KAT", "S = G '->' G / G\nG = '[' S ']' / [a-z]+", "S = G ('->' G)?\nG = '[' S ']' / [a-z]+");
  expect_proved("KAT", "S = N '=' N / 'if' !W / N '(' / 'in' !W\nN = !('if' / 'in') W+\nW = [a-z]",
                "S = 'in' !W / N ('(' / '=' N) / 'if' !W\nN = !('if' / 'in') W+\nW = [a-z]");
  expect_proved("KAT", "S = N / K / '(' S ')'\nN = [a-z]+\nK = 'nil'", "S = N / '(' S ')'\nN = [a-z]+");
  expect_proved("KAT", "S = [a-z]+", "S = ([n-z] / [a-m])+");
  expect_proved("KAT", "S = 'a' S? 'b'", "S <- 'a' S? 'b'", "a.peggy", "a.peg");
}

TEST_CASE("the same inputs with other trees are not proved to keep them") {
  expect_proved("KA", "S = A 'c'\nA = 'ab'", "S = 'a' B\nB = 'bc'");
  expect_proved("KA", "S = 'a' / [a-z]", "S = [a-z] / 'a'");
  expect_proved("KA", "S = (A / B) A B\nA = 'a'\nB = 'a'", "S = (B / A) A B\nA = 'a'\nB = 'a'");
  expect_proved("KA", "S = T / U\nT = W\nU = W / '1'\nW = [a-z]+", "S = U2 / T2\nT2 = W\nU2 = W / '1'\nW = [a-z]+");
  expect_proved("KA", "E <- E '+' 'x' / 'x'\n%word <- [a-z]", "E <- 'x' ('+' E)?\n%word <- [a-z]", "a.peg");
}

TEST_CASE("an addition keeps the inputs only if it cannot get in the way") {
  const std::string head = "S = '[' _ V (_ ',' _ V)* _ ']'\n_ = ' '*\n";
  expect_proved("KT", head + "V = S / [0-9]+", head + "V = 'nil' / S / [0-9]+");
  expect_proved("KT", head + "V = S / [0-9]+", head + "V = S / '-'? [0-9]+ ('.' [0-9]+)?");
  expect_proved("KT", head + "V = S / [0-9]+", head + "V = S / [0-9]+ '%' / [0-9]+");
  expect_proved("KT", head + "V = S / !'if' [a-z]+", head + "V = S / [a-z_]+");
  expect_proved("", head + "V = S / [a-z]+", head + "V = S / 'nil' / [a-z]+");
  expect_proved("", "S = A* 'b'\nA = 'a'", "S = A* 'b'\nA = 'a' / 'b'");
  expect_proved("", "S = !A .\nA = 'a'", "S = !A .\nA = 'a' / 'b'");
  expect_proved("", "S = A 'b'\nA = 'a'", "S = A 'b'\nA = 'ab' / 'a'");
}

TEST_CASE("what is not modelled is alike only in the same text") {
  const std::string rules = "A = n:'a' &{ return n < most; }\nB = 'b' { most++; }\n";
  const std::string old = "{ let most = 1; }\nS = (A / B)*\n" + rules;
  expect_proved("KAT", old,
                "// new\n{ let most = 1; }\nS = (A / B)*\nB = 'b' { most++; }\n\nA = n:'a' &{ return n < most; }");
  expect_proved("", old, "{ let most = 2; }\nS = (A / B)*\n" + rules);
  expect_proved("", old, "{ let most = 1; }\nS = (A / B)*\nA = n:'a' &{ return n < most; }\nB = 'b' { most--; }\n");
  expect_proved("", "S = . .", "S <- . .", "a.peggy", "a.peg");
  expect_proved("", "S = S 'a' / 'a'", "S = S 'b' / 'a'");
}

/// A PEG run by the definitions, with a seed grown for each rule that calls itself first.
class PlainRun {
 public:
  struct Stretch {
    int begin;
    int end;
    ProductionId production;
  };

  PlainRun(const Grammar& grammar, const std::string& input) : grammar_(grammar), input_(input) {
    accepted = call(grammar.entry_points.front(), 0, nodes) == std::ssize(input);
  }

  bool accepted = false;
  std::vector<Stretch> nodes;

 private:
  struct Seed {
    int end = -1;
    std::vector<Stretch> nodes;
    bool was_used = false;
  };

  int call(RuleId rule, int at, std::vector<Stretch>& out) {
    const auto [entry, is_new] = running_.try_emplace({rule, at});
    Seed& seed = entry->second;
    seed.was_used = !is_new;
    for (bool grows = is_new; grows;) {
      grows = false;
      for (const ProductionId id : grammar_.rules[rule].productions) {
        std::vector<Stretch> inner;
        const int end = match(grammar_.productions[id].body, at, inner);
        if (end < 0) continue;
        inner.push_back({at, end, id});
        grows = end > seed.end && seed.was_used;
        if (end > seed.end) seed = {end, inner};
        break;
      }
    }
    out.insert(out.end(), seed.nodes.begin(), seed.nodes.end());
    const int end = seed.end;
    if (is_new) running_.erase(entry);
    return end;
  }

  int match(const Expr& expr, int at, std::vector<Stretch>& out) {
    const std::size_t before = out.size();
    const int end = attempt(expr, at, out);
    if (end < 0 || expr.kind == ExprKind::And || expr.kind == ExprKind::Not) out.resize(before);
    return end;
  }

  int attempt(const Expr& expr, int at, std::vector<Stretch>& out) {
    switch (expr.kind) {
      case ExprKind::Chars:
        return at < std::ssize(input_) && expr.chars.contains(input_[at]) ? at + 1 : -1;
      case ExprKind::Rule:
        return call(expr.id, at, out);
      case ExprKind::Sequence:
        for (const Expr& child : expr.children) at = at < 0 ? at : match(child, at, out);
        return at;
      case ExprKind::Choice:
        for (const Expr& child : expr.children) {
          if (const int end = match(child, at, out); end >= 0) return end;
        }
        return -1;
      case ExprKind::Repeat:
        for (std::uint32_t round = 0; round < std::min<std::size_t>(expr.max, input_.size() + 4); ++round) {
          const int end = match(expr.children.front(), at, out);
          if (end < 0) return round < expr.min ? -1 : at;
          at = end;
        }
        return at;
      default:
        return (match(expr.children.front(), at, out) >= 0) == (expr.kind == ExprKind::And) ? at : -1;
    }
  }

  const Grammar& grammar_;
  const std::string& input_;
  std::map<std::pair<RuleId, int>, Seed> running_;
};

std::string written(const Grammar& grammar, const Expr& expr) {
  if (expr.kind == ExprKind::Chars) return expr.chars.describe();
  if (expr.kind == ExprKind::Rule) return grammar.rules[expr.id].name;
  std::string text = expr.kind == ExprKind::Not ? "!(" : expr.kind == ExprKind::And ? "&(" : "(";
  for (const Expr& child : expr.children) text += written(grammar, child) + (expr.kind == ExprKind::Choice ? "/" : " ");
  if (expr.kind != ExprKind::Repeat) return text + ")";
  return text + "){" + std::to_string(expr.min) + "," + (expr.max == kUnbounded ? "" : std::to_string(expr.max)) + "}";
}

std::string alternative_text(const Grammar& grammar, ProductionId id) {
  const Production& production = grammar.productions[id];
  return grammar.rules[production.rule].name + " <- " + written(grammar, production.body) + "\n";
}

std::string grammar_text(const Grammar& grammar) {
  std::string text;
  for (const Rule& rule : grammar.rules) {
    for (const ProductionId id : rule.productions) text += alternative_text(grammar, id);
  }
  return text;
}

/// Nodes cross, or one stretch goes to another of the rules, or of one rule's alternatives, that both grammars have.
bool are_read_differently(const std::array<const Grammar*, 2>& grammars, const std::array<PlainRun, 2>& runs) {
  const auto rule_of = [&](int side, const PlainRun::Stretch& node) {
    return grammars[side]->rules[grammars[side]->productions[node.production].rule].name;
  };
  const auto is_only_here = [&](int side, const PlainRun::Stretch& node) {
    const std::string name = rule_of(side, node);
    return std::ranges::count(grammars[1 - side]->rules, name, &Rule::name) > 0 &&
           std::ranges::none_of(runs[1 - side].nodes, [&](const PlainRun::Stretch& other) {
             return other.begin == node.begin && other.end == node.end && rule_of(1 - side, other) == name;
           });
  };
  for (const PlainRun::Stretch& old : runs[0].nodes) {
    for (const PlainRun::Stretch& now : runs[1].nodes) {
      if (old.begin < now.begin && now.begin < old.end && old.end < now.end) return true;
      if (now.begin < old.begin && old.begin < now.end && now.end < old.end) return true;
      if (old.begin != now.begin || old.end != now.end || old.begin == old.end) continue;
      if (is_only_here(0, old) && is_only_here(1, now)) return true;
      const std::string was = alternative_text(*grammars[0], old.production);
      const std::string is = alternative_text(*grammars[1], now.production);
      if (rule_of(0, old) == rule_of(1, now) && was != is &&
          grammar_text(*grammars[1]).find(was) != std::string::npos &&
          grammar_text(*grammars[0]).find(is) != std::string::npos) {
        return true;
      }
    }
  }
  return false;
}

enum class Edit { Rename, Inline, Extract, Unfactor, Repeat, Swap, Drop, Add, Recount, Regroup, Replace };
constexpr std::uint32_t kEdits = 11;

void make_edit(Edit edit, Grammar& grammar, automata::Random& random) {
  std::vector<Expr*> parts;
  for (const Rule& rule : grammar.rules) {
    for (const ProductionId id : rule.productions)
      for_each_expr(grammar.productions[id].body, [&](Expr& expr) { parts.push_back(&expr); });
  }
  const auto any = [&](const auto& fits) -> Expr* {
    std::vector<Expr*> fitting = parts;
    std::erase_if(fitting, [&](const Expr* expr) { return !fits(*expr); });
    return fitting.empty() ? nullptr : random.pick(fitting);
  };
  const RuleId rule = random.below(grammar.rules.size());
  std::vector<ProductionId>& alternatives = grammar.rules[rule].productions;
  const auto add_production = [&](RuleId owner, Expr body) -> ProductionId {
    grammar.productions.push_back({.rule = owner, .body = std::move(body)});
    return grammar.productions.size() - 1;
  };
  const auto extract = [&](Expr& part) {
    const auto id = static_cast<RuleId>(grammar.rules.size());
    Expr body = std::exchange(part, Expr::rule(id, {}));
    grammar.rules.push_back({.name = "X" + std::to_string(id), .productions = {add_production(id, std::move(body))}});
  };
  const auto is_long_sequence = [](const Expr& expr) {
    return expr.kind == ExprKind::Sequence && expr.children.size() > 1;
  };

  if (edit == Edit::Rename) grammar.rules[rule].name += "x";
  if (edit == Edit::Extract) extract(*random.pick(parts));
  if (edit == Edit::Repeat)
    alternatives.push_back(add_production(rule, grammar.productions[random.pick(alternatives)].body));
  if (edit == Edit::Swap) std::swap(alternatives[random.below(alternatives.size())], alternatives.back());
  if (edit == Edit::Drop && alternatives.size() > 1)
    alternatives.erase(alternatives.begin() + random.below(alternatives.size()));
  if (edit == Edit::Add) {
    const ProductionId id = add_production(rule, *random.pick(parts));
    alternatives.insert(alternatives.begin() + random.below(alternatives.size() + 1), id);
  }
  if (edit == Edit::Replace) {
    Expr other = *random.pick(parts);
    *random.pick(parts) = std::move(other);
  }
  if (edit == Edit::Recount) {
    Expr& part = *random.pick(parts);
    Expr body = part.kind == ExprKind::Repeat ? part.children.front() : part;
    const std::uint32_t min = random.below(2);
    part = Expr::repeat(std::move(body), min, random.percent(50) ? kUnbounded : min + 1, {});
  }
  if (Expr* call = edit == Edit::Inline ? any([](const Expr& expr) { return expr.kind == ExprKind::Rule; }) : nullptr) {
    std::vector<Expr> bodies;
    for (const ProductionId id : grammar.rules[call->id].productions) bodies.push_back(grammar.productions[id].body);
    *call = Expr::choice(std::move(bodies), {});
  }
  if (Expr* sequence = edit == Edit::Regroup || edit == Edit::Unfactor ? any(is_long_sequence) : nullptr) {
    std::vector<Expr>& items = sequence->children;
    sequence->literal = false;
    if (edit == Edit::Regroup) {
      const std::size_t at = random.below(items.size() - 1);
      items[at] = Expr::sequence({items[at], items[at + 1]}, {});
      items.erase(items.begin() + at + 1);
      extract(items[at]);
    } else if (items.back().kind == ExprKind::Repeat && items.back().min == 0 && items.back().max == 1) {
      std::vector<Expr> longer = items;
      longer.back() = items.back().children.front();
      items.pop_back();
      *sequence = Expr::choice({Expr::sequence(longer, {}), Expr::sequence(items, {})}, {});
    }
  }
}

TEST_CASE("no proof about two PEGs contradicts brute force, and refactorings are proved") {
  const std::vector<std::string> inputs = peg_inputs(5);
  const CheckOptions options;
  std::map<std::string, std::uint32_t> tally;
  std::uint32_t refactorings = 0;
  std::uint32_t proved_refactorings = 0;
  for (std::uint32_t seed = 0; seed < scaled(700); ++seed) {
    const bool grows = seed % 5 == 4;
    const ReadText read = read_text("test.peg", RandomPeg(seed, grows).text());
    automata::Random random(seed);
    std::array<Grammar, 2> pair = {read.result.grammar, read.result.grammar};
    PegTraits traits = *pair[0].peg;
    traits.left_recursion_allowed = grows;
    pair[0].peg = pair[1].peg = std::make_shared<PegTraits>(traits);
    bool is_refactoring = !grows;
    for (std::uint32_t edits = 1 + random.below(3); edits > 0; --edits) {
      const auto edit = static_cast<Edit>(random.below(kEdits));
      is_refactoring = is_refactoring && edit <= Edit::Repeat;
      make_edit(edit, pair[random.below(2)], random);
    }
    INFO("seed ", seed, "\n", grammar_text(pair[0]), "becomes\n", grammar_text(pair[1]));
    // Files that differ, so that a grammar which may loop is not taken for the same text.
    const ReadText other = read_text("other.peg", "S <- 'a'");
    const auto likeness_to = [&](const Grammar& now) {
      return prove_pegs_alike({pair[0], read.sources, options}, {now, other.sources, options});
    };
    const PegLikeness likeness = likeness_to(pair[1]);
    ++tally[letters_of(likeness)];
    if (is_refactoring && likeness_to(pair[0]).keeps_inputs) {
      ++refactorings;
      proved_refactorings += likeness.keeps_inputs && likeness.adds_no_inputs ? 1 : 0;
    }
    if (letters_of(likeness).empty()) continue;
    const auto contradiction = std::ranges::find_if(inputs, [&](const std::string& input) {
      const std::array<PlainRun, 2> runs = {PlainRun(pair[0], input), PlainRun(pair[1], input)};
      if (runs[0].accepted != runs[1].accepted)
        return runs[0].accepted ? likeness.keeps_inputs : likeness.adds_no_inputs;
      return runs[0].accepted && likeness.keeps_trees && are_read_differently({&pair[0], &pair[1]}, runs);
    });
    CHECK_MESSAGE(contradiction == inputs.end(), letters_of(likeness), " fails on '", *contradiction, "'");
  }
  MESSAGE(proved_refactorings, " of ", refactorings, " refactorings; KAT ", tally["KAT"], ", KA ", tally["KA"], ", KT ",
          tally["KT"], ", AT ", tally["AT"], ", none ", tally[""]);
  CHECK(proved_refactorings * 100 >= refactorings * 95);
  for (const char* letters : {"KAT", "KT", "AT"}) CHECK(tally[letters] >= scaled(15));
}

}  // namespace
}  // namespace ambilint::testing
