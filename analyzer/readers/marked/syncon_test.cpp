#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/testing/model_text.h"
#include "analyzer/testing/read_text.h"
#include "analyzer/testing/reader_promises.h"

namespace ambilint::testing {
namespace {

const std::string kOperators = R"x(
type Exp
token Int = "[0-9]+"
comment "\\(\\*" "\\*\\)"
grouping "(" Exp ")"
syncon top: Top = e:Exp
syncon int: Exp = n:Int { builtin }
syncon list: Exp = "[" (head:Exp (";" tail:Exp)*)? "]"
infix left add: Exp = "+"
infix left sub: Exp = "-"
infix right pow: Exp = "^"
infix tuple: Exp = "," (inner:rec ",")*
prefix not: Exp = "not"
postfix fact: Exp = "!"
)x";

Grammar with(const std::string& declarations) {
  ReadText read = read_text("g.syncon", kOperators + declarations);
  CHECK(findings_text(read.result.findings) == "");
  return std::move(read.result.grammar);
}

std::string mistake(const std::string& declarations) {
  return read_text("g.syncon", kOperators + declarations).result.findings.at(0).message;
}

TEST_CASE("syncon: operators get their operands, and each place its field") {
  const Grammar grammar = with("forbid list.tail = add  forbid not.right = int");
  CHECK(body_text(grammar, "add") == R"(Exp "+" Exp!add)");
  CHECK(body_text(grammar, "pow") == R"(Exp!pow "^" Exp)");
  CHECK(body_text(grammar, "not") == R"("not" Exp!int)");
  CHECK(body_text(grammar, "list") == R"("[" (Exp (";" Exp!add){0,}){0,1} "]")");
  CHECK(entry_points_text(grammar) == "Top");
  CHECK(grammar.productions.back().grouping);
  std::string fields;
  for (const Field& field : grammar.fields) fields += field.name + " ";
  CHECK(fields == "e head tail left right left right left right left inner right right left ");
}

TEST_CASE("syncon: a tighter row bars a looser one, but for a unary operator on its open side") {
  const Grammar grammar = with("precedence { tuple; add sub; not; fact; !list; }");
  CHECK(body_text(grammar, "add") == R"(Exp!list!not "+" Exp!list!add!sub!fact)");
  CHECK(body_text(grammar, "tuple") ==
        R"(Exp!list!add!sub!not ("," (Exp!list!add!sub!not!fact ","){0,}) Exp!list!add!sub!fact)");
}

TEST_CASE("syncon: in one row, only those that lean the same way bar each other") {
  const Grammar grammar = with("precedence { add sub pow not fact; } except { add sub; }");
  CHECK(body_text(grammar, "add") == R"(Exp "+" Exp!add!fact)");
  CHECK(body_text(grammar, "pow") == R"(Exp!pow!not "^" Exp)");
}

TEST_CASE("syncon: mistakes are named") {
  CHECK(mistake("forbid list.hed = add") == "`list` has no field `hed` that holds a syntax type");
  CHECK(mistake("precedence { add; sub; } precedence { sub; add; }") ==
        "another table puts `sub` and `add` in another order");
  CHECK(mistake("precedence { add; top; }") == "`add` and `top` are of different types, so one table cannot hold both");
  CHECK(mistake("syncon x: Exq = \"x\"") == "`Exq` is not defined; did you mean `Exp`?");
  CHECK(mistake("prefix add: Exp = \"+\"") == "`add` is defined twice; only the first is analysed");
  CHECK(mistake("syncon x Exp") == "expected `:`, found `Exp`");
}

TEST_CASE("syncon: the corpus is read whole") {
  if (!corpus_is_present()) return;
  const std::string folder = std::string(kCorpus) + "/syncon/";
  const auto orc = [&](const std::string& core) {
    std::vector<std::string> paths{core, "orc_disamb", "orc_gt", "orc_seqlang"};
    for (std::string& path : paths) path = folder + "orc/" + path + ".syncon";
    return paths;
  };
  for (const std::vector<std::string>& paths : {files_under(folder + "fragments"),
                                                orc("orc"),
                                                orc("orc_compound"),
                                                {folder + "mcore.syncon"},
                                                {folder + "lispy.syncon"},
                                                {folder + "ocaml.syncon"}}) {
    const ReadText read = read_overlay({}, {.paths = paths});
    CHECK_MESSAGE(findings_text(read.result.findings) == "", paths.front());
    CHECK(broken_promise(read.result, read.sources) == "");
  }
  CHECK(read_file(folder + "ocaml.syncon").result.written_productions == 339);
}

}  // namespace
}  // namespace ambilint::testing
