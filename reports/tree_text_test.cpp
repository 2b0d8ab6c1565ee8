#include "reports/tree_text.h"

#include <doctest/doctest.h>

#include <set>

#include "reports/printable.h"
#include "reports/render.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

using Lines = std::vector<std::string>;

Tree token(const std::string& text) { return {{.label = text, .text = text}}; }

/// The rule is what stands before the label's dot, or else `Exp`.
Tree node(const std::string& label, const std::vector<Tree>& children) {
  const std::size_t dot = label.find('.');
  Tree tree = {
      {dot == std::string::npos ? "Exp" : label.substr(0, dot), label, static_cast<std::uint32_t>(children.size())}};
  for (const Tree& child : children) tree.insert(tree.end(), child.begin(), child.end());
  return tree;
}

Lines compare(const Tree& first, const Tree& second, bool over_characters = false) {
  return reading_lines({{first}, {second}}, over_characters);
}

TEST_CASE("labelled trees are shown by their labels, beside how to write them") {
  const Tree one = node("num", {token("1")});
  const Tree two_elements = node("list", {token("["), one, token(";"), one, token("]")});
  const Tree one_element = node("list", {token("["), node("seq", {one, token(";"), one}), token("]")});
  CHECK(reading_lines({{.tree = two_elements, .unwritable = true}, {one_element, "[ ( 1 ; 1 ) ]"}}, false) ==
        Lines{"list(num, num)        has no unambiguous spelling", "list(seq(num, num))   write [ ( 1 ; 1 ) ]"});
}

TEST_CASE("the shared context is left out, and shared subtrees are folded") {
  const Tree x = node("E.2", {node("T.1", {node("F.1", {token("x")})})});
  const Tree call = node("E.3", {token("f"), token("("), x, token(")")});
  const auto sum = [](const Tree& left, const Tree& right) { return node("E.1", {left, token("+"), right}); };
  const auto statement = [](const Tree& value) { return node("S.1", {token("return"), node("V.1", {value})}); };
  CHECK(compare(statement(sum(sum(x, x), call)), statement(sum(x, sum(x, call)))) ==
        Lines{"the readings differ in `x + x + f ( x )`:", "E⟨E⟨x + x⟩ + E⟨f ( x )⟩⟩", "E⟨x + E⟨x + E⟨f ( x )⟩⟩⟩"});
}

TEST_CASE("readings that differ only in what each node spans show the spans") {
  const Tree blank = node("ws.1", {token(" ")});
  const Tree none = node("ws.1", {});
  CHECK(compare(node("s.1", {token("a"), blank, none}), node("s.1", {token("a"), none, blank}), true) ==
        Lines{"s⟨a ws⟨␣⟩ ws⟨⟩⟩", "s⟨a ws⟨⟩ ws⟨␣⟩⟩"});
  const auto run = [](const std::vector<Tree>& letters) { return node("run", letters); };
  const Tree a = token("a");
  CHECK(compare(node("pair", {run({a, a}), run({a})}), node("pair", {run({a}), run({a, a})})) ==
        Lines{"pair⟨run⟨a a⟩ run⟨a⟩⟩", "pair⟨run⟨a⟩ run⟨a a⟩⟩"});
}

TEST_CASE("a chain of unit steps is told by its ends, unless they are alike") {
  const auto chain = [](const Lines& labels) {
    Tree tree = token("x");
    for (const std::string& label : labels) tree = node(label, {tree});
    return tree;
  };
  CHECK(compare(chain({"D.1", "C.1", "B.1", "A.1", "S.1"}), chain({"N.1", "S.2"})) == Lines{"S⟨A⟨D⟨x⟩⟩⟩", "S⟨N⟨x⟩⟩"});
  CHECK(compare(chain({"C.1", "B.1", "S.1"}), chain({"C.1", "S.2"})) == Lines{"S⟨B⟨C⟨x⟩⟩⟩", "S⟨C⟨x⟩⟩"});
}

TEST_CASE("alternatives are numbered only where nothing else tells the readings apart") {
  CHECK(compare(node("S.1", {token("x")}), node("S.2", {token("x")})) == Lines{"S.1⟨x⟩", "S.2⟨x⟩"});
}

TEST_CASE("a finding numbers its readings, and a verified fix stands in for general advice") {
  Finding finding = {
      .rule = "ambiguity",
      .witness = Witness{.text = "x", .readings = {{node("a", {token("x")})}, {node("b", {token("x")})}}},
      .help = {"in general"}};
  CHECK(full_message(finding) == "\nexample: x\n    reading 1: a\n    reading 2: b\nhelp: in general");
  finding.fixes = {{.description = "this edit"}};
  CHECK(full_message(finding).ends_with("reading 2: b\nhelp: this edit"));
}

TEST_CASE("no renderer recurses on a deep tree") {
  constexpr std::size_t kDepth = 100'000;
  Witness witness = {.text = "x", .readings = {{Tree(kDepth, {"E", "E.1", 1})}, {Tree(kDepth, {"E", "E.2", 1})}}};
  for (Reading& reading : witness.readings) reading.tree.push_back(token("x").front());
  const RunReport run = {.files = {{.path = "g", .findings = {{.rule = "ambiguity", .witness = witness}}}}};
  for (const std::string_view format : {"text", "json", "html"})
    CHECK(render(format, run, {}).find("E.2") != std::string::npos);
}

TEST_CASE("long readings that differ in the middle stay short, and apart") {
  const auto reading = [](const std::string& outer, const std::string& middle) {
    Tree tree = node(middle + ".1", {token("x"), token("y")});
    for (int depth = 0; depth < 12; ++depth) tree = node("wrapper.1", {token("("), tree, token(")")});
    return Reading{node(outer + ".1", {token("["), tree, token("]")})};
  };
  const std::vector readings{reading("A", "one"), reading("A", "other"), reading("B", "one")};
  const Lines forms = TreeComparison(readings, false).forms();
  CHECK(std::set(forms.begin(), forms.end()).size() == 3);
  for (const std::string& form : forms) CHECK(characters_of(form).size() <= 80);
}

TEST_CASE("nothing in an example is invisible") {
  CHECK(visible_input("") == "(the empty input)");
  CHECK(visible_input(" a b  c\t\n") == "␣a b␣␣c⇥⏎");
  CHECK(printable("\x1B[0m\r\xC2\xA0\xE2\x80\xAE") == "<U+001B>[0m<U+000D><U+00A0><U+202E>");
  CHECK(printable("é\xFF\xE2\x80") == "é<0xFF><0xE2><0x80>");
}

TEST_CASE("an underline stands under its text, past tabs and wide characters") {
  const Finding finding = {.rule = "undefined-symbol",
                           .message = "`B` is not defined",
                           .location = {"g", 2, 6, 2, 7},
                           .caption = "here",
                           .related = {{"from here", {"h", 1, 1, 2, 1}}}};
  const FileReport file = {.path = "g", .findings = {finding}, .sources = {{"g", "\n\t'語' B\n"}, {"h", "abc\nd"}}};
  CHECK(render_text({.files = {file}}, {}) == R"(error[undefined-symbol]: `B` is not defined
  --> g:2:6
   |
 2 |     '語' B
   |          ^ here
  ::: h:1:1
 1 | abc
   | --- from here

g: 1 error.
`ambilint explain undefined-symbol` says more.
)");
}

}  // namespace
}  // namespace ambilint::reports
