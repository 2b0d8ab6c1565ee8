// The examples of "Statically Resolvable Ambiguity", sections 2 and 5, on its three variants of OCaml.
#include <doctest/doctest.h>

#include "analyzer/testing/checked_text.h"

namespace ambilint::testing {
namespace {

using Strings = std::set<std::string>;

CheckedText ocaml(const std::string& variant) {
  const std::string path = "testdata/grouper/ocaml-" + variant + ".grouper.toml";
  return CheckedText(read_file(path).sources.file(0).text, path);
}

Strings trees_of(const CheckedText& spec, const std::string& input) {
  Strings trees;
  for (const reports::Reading& reading : spec.parse(input).readings) trees.insert(outline(reading.tree));
  return trees;
}

Strings spellings_of(const CheckedText& spec, const std::string& input) {
  Strings spellings;
  for (const reports::Reading& reading : spec.parse(input).readings) spellings.insert(reading.spelling.value());
  return spellings;
}

const std::string kDanglingElse = "if c then if c then x else 1";
const std::string kNestedMatch = "match e with p -> match e with p -> x | p -> 1";

}  // namespace

TEST_CASE("each variant is consistently split, and has only the ambiguities that it asks for") {
  const std::map<std::string, Strings> ambiguous_at = {
      {"unambiguous", {}}, {"ambiguous-if", {"else"}}, {"ambiguous-match", {"arm", "else"}}};
  for (const auto& [variant, operators] : ambiguous_at) {
    INFO(variant);
    const reports::FileReport report = ocaml(variant).check();
    CHECK(property_of(report, "consistently-split").verdict == reports::Verdict::Proved);
    CHECK(property_of(report, "resolvable").verdict == reports::Verdict::Proved);
    Strings found;
    for (const reports::Finding& finding : report.findings) {
      CHECK(finding.kind == "dangling-else");
      found.insert(finding.symbol);
    }
    CHECK(found == operators);
  }
}

TEST_CASE("a dangling else goes to the inner if, or is left to the user") {
  CHECK(trees_of(ocaml("unambiguous"), kDanglingElse) == Strings{"if(else(if(variable), constant))"});
  for (const std::string variant : {"ambiguous-if", "ambiguous-match"}) {
    CHECK(spellings_of(ocaml(variant), kDanglingElse) ==
          Strings{"if c then ( if c then x else 1 )", "if c then ( if c then x ) else 1"});
  }
}

TEST_CASE("the last arm of a nested match goes to the inner one, or is left to the user") {
  for (const std::string variant : {"unambiguous", "ambiguous-if"}) {
    CHECK(trees_of(ocaml(variant), kNestedMatch) == Strings{"match(arm(match(variable), constant))"});
  }
  CHECK(spellings_of(ocaml("ambiguous-match"), kNestedMatch) ==
        Strings{"match e with p -> ( match e with p -> x | p -> 1 )",
                "match e with p -> ( match e with p -> x ) | p -> 1"});
}

TEST_CASE("what every variant reads alike") {
  for (const std::string variant : {"unambiguous", "ambiguous-if", "ambiguous-match"}) {
    INFO(variant);
    const CheckedText spec = ocaml(variant);
    CHECK(trees_of(spec, "if c then x ; 1") == Strings{"sequence(if(variable), constant)"});
    CHECK(trees_of(spec, "if c then x ; x else 1").empty());
    CHECK(trees_of(spec, "if c then ( x ; x ) else 1") == Strings{"else(if(sequence(variable, variable)), constant)"});
    CHECK(trees_of(spec, "( if c then x ) else 1").empty());
    CHECK(trees_of(spec, "function p -> x | p -> 1 | p -> x") ==
          Strings{"arm(arm(function(variable), constant), variable)"});
    CHECK(trees_of(spec, "1 ; let p = e in x ; 1") == Strings{"sequence(constant, let(sequence(variable, constant)))"});
    CHECK(trees_of(spec, "1 - - x · x.f * 1") ==
          Strings{"minus(constant, times(negate(apply(variable, field(variable))), constant))"});
    // A final semicolon is no left operand, so `let` binds tighter than its precedence says.
    CHECK(trees_of(spec, "1 |> fun p -> x") == Strings{"pipe(constant, fun(variable))"});
    CHECK(trees_of(spec, "1 ;. |> fun p -> x").empty());
    CHECK(trees_of(spec, "let p = e in 1 ;. |> x") == Strings{"pipe(let(terminator(constant)), variable)"});
  }
}

}  // namespace ambilint::testing
