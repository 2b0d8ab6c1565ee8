#include <doctest/doctest.h>

#include "analyzer/grammar/grammar.h"
#include "analyzer/testing/read_text.h"

namespace ambilint::testing {
namespace {

const std::string kOperators = R"(
[operators]
x     = { fixity = "atom" }
times = { fixity = "infix", associativity = "left" }
plus  = { fixity = "infix", associativity = "left" }
minus = { fixity = "infix", associativity = "left" }
cons  = { fixity = "infix", associativity = "right" }
eq    = { fixity = "infix" }
)";

GrouperSpec spec_of(const std::string& text) {
  const ReadText read = read_text("g.grouper.toml", text);
  REQUIRE(read.result.findings.empty());
  return *read.result.grammar.grouper;
}

/// A row for each infix operator: `<` left, `>` right, `=` either, `-` none.
std::string binds_of(const std::string& declarations) {
  const GrouperSpec spec = spec_of(declarations + kOperators);
  std::string table;
  for (Label first = 1; first < spec.group(); ++first) {
    if (first > 1) table += ' ';
    for (Label second = 1; second < spec.group(); ++second) table += "-<>="[static_cast<int>(spec.bind(first, second))];
  }
  return table;
}

std::string mistake_in(const std::string& text) {
  const ReadText read = read_text("g.grouper.toml", text);
  REQUIRE(read.result.findings.size() == 1);
  const reports::Finding& finding = read.result.findings.front();
  CHECK(finding.level == reports::Level::Error);
  return std::to_string(finding.location.line) + ':' + std::to_string(finding.location.column) + ' ' + finding.message;
}

}  // namespace

TEST_CASE("grouper: bind starts as either, but for an operator's own associativity") {
  CHECK(binds_of("") == "<==== =<=== ==<== ===>= =====");
}

TEST_CASE("grouper: the tighter operator takes the operand, and on one level a shared associativity decides") {
  CHECK(binds_of(R"(precedence = [["times"], ["plus", "minus", "cons"]])") == "<<<<= ><<== ><<== >==>= =====");
}

TEST_CASE("grouper: pairs within a row of except are left alone") {
  CHECK(binds_of(R"(precedence = [["times"], ["plus"], ["eq"]]
                    except = [["times", "eq"]])") == "<<=== ><==< ==<== ===>= =>===");
}

TEST_CASE("grouper: the entries of bind apply last, in order") {
  CHECK(binds_of(R"(precedence = [["times"], ["eq"]]
                    bind = [{ first = "*", second = "eq", direction = "right" },
                            { first = ["cons", "eq"], second = "eq", direction = "none" }])") ==
        "<===> =<==> ==<=> ===>- >===-");
}

TEST_CASE("grouper: a set is read from left to right") {
  const GrouperSpec spec = spec_of(R"-(root = ["*", "-neg", "-()"]
                                      operators.x.fixity = "atom"
                                      operators.neg = { fixity = "prefix", right = ["()", "x"] }
                                      operators.bang = { fixity = "postfix" })-");
  CHECK(spec.root.labels == LabelSet{true, false, true, false});
  CHECK(spec.operators[1].right.labels == LabelSet{true, false, false, true});
  CHECK(spec.operators[2].left.labels == LabelSet{true, true, true, true});
}

TEST_CASE("grouper: a mistake is told with its place") {
  const std::string atom = "[operators]\nx = { fixity = \"atom\" }\n";
  CHECK(mistake_in("presedence = []\n" + atom) == "1:1 unknown key `presedence`; did you mean `precedence`?");
  CHECK(mistake_in("root = [\"é\", \"x\"]\n" + atom).starts_with("1:9 there is no operator `é`"));
  CHECK(mistake_in("root = [\"-x\"]\n" + atom).starts_with("1:9 there is nothing yet to take `x` out of"));
  CHECK(mistake_in("bind = [{ first = \"x\", second = \"x\", direction = \"up\" }]\n" + atom)
            .starts_with("1:50 unknown direction `up`"));
  CHECK(
      mistake_in("bind = [{ first = \"x\" }]\n" + atom).starts_with("1:9 an entry of `bind` must have all three keys"));
  CHECK(mistake_in("precedence = [[\"x\"], [\"x\"]]\n" + atom) == "1:23 `x` is already on a tighter level");
  CHECK(mistake_in(atom + "y = { fixity = \"infx\" }") == "3:16 unknown fixity `infx`; did you mean `infix`?");
  CHECK(mistake_in(atom + "y = { fixity = \"prefix\", left = [] }") == "3:26 `y` has no left operand, by its fixity");
  CHECK(mistake_in(atom + "y = { fixity = \"prefix\", text = \"x\" }")
            .starts_with("3:1 `y` is written `x` just as `x` is"));
  CHECK(mistake_in(atom + "y = {").starts_with("3:"));
  CHECK(mistake_in("[operators]\ny = { fixity = \"infix\" }") ==
        "2:1 no operator is an atom, so no input can be grouped");
}

}  // namespace ambilint::testing
