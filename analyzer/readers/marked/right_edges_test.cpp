// `%nearest` and `%loose` against a parser that climbs precedence, on random tables and inputs.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/model_text.h"
#include "automata/random.h"

namespace ambilint::testing {
namespace {

/// Operator `n` is written `on`, and binds tighter than all before it. `if` is the loosest of all.
class RandomTable {
 public:
  explicit RandomTable(std::uint64_t seed) : random_(seed) {
    for (std::uint32_t count = 2 + random_.below(4); count > 0; --count) forms_ += "lrp"[random_.below(3)];
  }

  [[nodiscard]] std::string grammar() const {
    std::string rule = R"(E ::= x: "x" | if: "if" E ("else" E)?)";
    std::string table = "if";
    std::string directives = "%nearest \"else\" %loose if";
    for (std::size_t op = 0; op < forms_.size(); ++op) {
      rule += fmt::format(" | o{0}: {1} \"o{0}\" E", op, forms_[op] == 'p' ? "" : "E");
      table = fmt::format("o{} > {}", op, table);
      directives += fmt::format(" %{} o{}", forms_[op] == 'p' ? "loose" : forms_[op] == 'l' ? "left" : "right", op);
    }
    return fmt::format("{} {} %precedence {}", rule, directives, table);
  }

  /// Some input of the rule without its directives, and the tree that it should get.
  std::pair<std::string, std::string> sample() {
    words_.clear();
    write(4);
    next_ = 0;
    return {fmt::format("{}", fmt::join(words_, " ")), climb(0)};
  }

 private:
  void write(int depth) {
    const std::size_t op = random_.below(forms_.size() + 1);
    if (depth == 0 || random_.percent(15)) return words_.push_back("x");
    if (op < forms_.size() && forms_[op] != 'p') write(depth - 1);
    words_.push_back(op < forms_.size() ? fmt::format("o{}", op) : "if");
    write(depth - 1);
    if (op < forms_.size() || random_.percent(50)) return;
    words_.emplace_back("else");
    write(depth - 1);
  }

  std::string climb(int loosest) {
    std::string tree = words_[next_++];
    if (tree == "if") {
      tree += '(' + climb(0);
      if (next_ < words_.size() && words_[next_] == "else") {
        ++next_;
        tree += ", " + climb(0);
      }
      tree += ')';
    } else if (tree != "x") {
      tree += '(' + climb(tree[1] - '0') + ')';
    }
    while (next_ < words_.size() && words_[next_] != "else" && words_[next_][1] - '0' >= loosest) {
      const int op = words_[next_++][1] - '0';
      tree = fmt::format("o{}({}, {})", op, tree, climb(forms_[op] == 'l' ? op + 1 : op));
    }
    return tree;
  }

  automata::Random random_;
  std::string forms_;
  std::vector<std::string> words_;
  std::size_t next_ = 0;
};

std::string only_tree(const CheckedText& grammar, const std::string& input) {
  const reports::ParseReport report = grammar.parse(input);
  return report.readings.size() == 1 ? outline(report.readings[0].tree) : std::to_string(report.readings.size());
}

TEST_CASE("`%nearest` and `%loose` leave every input the one tree that precedence climbing builds") {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    RandomTable table(seed);
    INFO(table.grammar());
    const CheckedText grammar(table.grammar());
    CHECK(property_of(grammar.check(), "unambiguous").verdict == reports::Verdict::Proved);
    for (int round = 0; round < 12; ++round) {
      const auto [input, tree] = table.sample();
      CHECK(only_tree(grammar, input) == tree);
    }
  }
}

TEST_CASE("`%nearest` sees through two productions, other rules and loops") {
  const CheckedText split(R"(%nearest "else"  S ::= if: "if" S | both: "if" S "else" S | do: "do" B | x: "x"
                             B ::= b: S)");
  CHECK(only_tree(split, "if do if x else x") == "if(do(b(both(x, x))))");
  const CheckedText clause(R"(%nearest "else"  S ::= if: "if" S Else? | x: "x"  Else ::= else: "else" S)");
  CHECK(only_tree(clause, "if if x else x") == "if(if(x, else(x)))");
  const CheckedText cases(R"-(%nearest "|" %grouping "(" E ")"  E ::= m: "match" E ("|" E)* | x: "x")-");
  CHECK(only_tree(cases, "match x | match x | x") == "m(x, m(x, x))");
  CHECK(only_tree(cases, "match x | (match x) | x") == "m(x, m(x), x)");
}

TEST_CASE("`%nearest` and `%loose` where they cannot apply") {
  const auto mistakes = [](const std::string& directive) {
    return findings_text(read_text("g.ebnf", "E ::= add: E '+' E | 'x' " + directive, "ebnf").result.findings);
  };
  CHECK(mistakes("%nearest '+'").find("this has no effect") != std::string::npos);
  CHECK(mistakes("%nearest add").find("there is no token `add`") != std::string::npos);
  CHECK(mistakes("%loose add").find("`add` is no prefix form") != std::string::npos);
}

}  // namespace
}  // namespace ambilint::testing
