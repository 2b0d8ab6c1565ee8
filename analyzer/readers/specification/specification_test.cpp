#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analyzer/grammar/grammar.h"
#include "analyzer/testing/model_text.h"
#include "analyzer/testing/read_text.h"
#include "automata/random.h"

namespace ambilint::testing {
namespace {

Grammar model(std::string notation, std::string text) {
  ReadText read = read_text("g", std::move(text), std::move(notation));
  CHECK(findings_text(read.result.findings) == "");
  return std::move(read.result.grammar);
}

std::string rules(std::string notation, std::string text) {
  return rules_text(model(std::move(notation), std::move(text)));
}

std::string mistakes(std::string notation, std::string text) {
  return findings_text(read_text("g", std::move(text), std::move(notation)).result.findings);
}

bool weakens_proofs(const Grammar& grammar) {
  return std::ranges::any_of(grammar.unsupported, &Unsupported::weakens_proofs);
}

TEST_CASE("abnf: repeats, values and strings") {
  CHECK(rules("abnf", R"(a = *b 1*b 2*4B 3b [b] *2(b / b) ; note
                         b = %x41.42 / %d48-57 / %b1100001
                         B =/ "x1" / %s"x" / %i"y" 0<none>)") ==
        "a = b{0,} b{1,} b{2,4} b{3,3} b{0,1} (b | b){0,2}; b = 'A' 'B' | [0-9] | 'a' | [Xx] '1' | 'x' | [Yy] ()");
  CHECK(rules("abnf", "a = 1#b\nb = %x30") == R"(a = (b ([\t ]{0,} ',' [\t ]{0,} b){0,}){1,1}; b = '0')");
}

TEST_CASE("abnf: core rules are there when used, unless defined") {
  const ReadText read = read_text("g.abnf", "a = hexdig\nDIGIT = %x31\n");
  CHECK(rules_text(read.result.grammar) == "a = HEXDIG; DIGIT = '1'; HEXDIG = DIGIT | [A-F] | [a-f]");
  CHECK(entry_points_text(read.result.grammar) == "a");
  CHECK(read.result.written_productions == 2);
}

TEST_CASE("abnf: text cut from an RFC") {
  CHECK(rules("abnf",
              "   a = b\n\nAuthor & Other      Standards Track       [Page 7]\n\f\n"
              "RFC 9999      A \"Title\"      January 2008\n\n       / b <b>\n   b = %x30\n") ==
        "a = b | b b; b = '0'");
  CHECK(mistakes("abnf", "  a = b\n  Some prose.\n  b = %x30") == "2:8 syntax-error: expected `=`, found `prose`");
}

TEST_CASE("abnf: `=/` without a name goes on with the rule above") {
  CHECK(rules("abnf", "a = %x30\n  =/ %x31\nb = a\na =/ %x32") == "a = '0' | '1' | '2'; b = a");
}

TEST_CASE("abnf: mistakes are named") {
  CHECK(mistakes("abnf", "a = %x39-30") == "1:5 syntax-error: expected the lower end of this range first");
  CHECK(mistakes("abnf", "a = 3*2a") == "1:5 syntax-error: expected the smaller count first");
  CHECK(mistakes("abnf", "a = a /") ==
        "1:8 syntax-error: expected a name, a string, a value, `(` or `[`, found the end of the file");
  CHECK(mistakes("abnf", "a = %x30\nA = %x31") ==
        "2:1 invalid-declaration: `A` is defined twice; `=/` adds alternatives");
  CHECK(rules("abnf", "a = %x30\na = %x30") == "a = '0'");
}

TEST_CASE("abnf: prose is a token that rules out proofs, and in a PEG is opaque") {
  const Grammar grammar = model("abnf", "a = <a port>");
  CHECK(grammar.tokens.at(0).name == "<a port>");
  CHECK(weakens_proofs(grammar));
  const Grammar peg = model("abnf-peg", "a = <a port> / %x30");
  CHECK(peg.kind == GrammarKind::Peg);
  CHECK(rules_text(peg) == "a = ? | '0'");
}

TEST_CASE("w3c: classes, rule numbers and annotations") {
  CHECK(
      rules("w3c-ebnf",
            "[1] a ::= b+ [01] [ wfc: Unique ]\n[2a] b ::= [#x41-C-] #x30 | '\\' [VC: x]\n c ::=\n[12]\nd ::= [^a]") ==
      R"(a = b{1,} [01]; b = [\-A-C] '0' | '\\'; c = [12]; d = [^a])");
}

TEST_CASE("w3c: a difference is over strings") {
  const Grammar grammar =
      model("w3c-ebnf", "a ::= (c - 'b')* | c-v | n - 'ab'  n ::= c+  c ::= [a-c] | 'd'  v ::= 'a'");
  CHECK(body_text(grammar, "a.1") == "[acd]{0,}");
  CHECK(body_text(grammar, "a.2") == "[b-d]");
  CHECK(body_text(grammar, "a.3") == "[a-d]{1,} - ('a' 'b')");
  CHECK(entry_points_text(grammar) == "a");
  CHECK(grammar.unsupported.empty());
}

TEST_CASE("w3c: a difference that is not regular, or would hide an ambiguity, keeps its first part") {
  for (const std::string b : {"'(' b ')' | 'x'", "c | [a-x]", "d d", "(c | e)+"}) {
    const Grammar grammar = model("w3c-ebnf", "a ::= b - 'x'  c ::= 'c'  d ::= c*  e ::= 'cc'  b ::= " + b);
    CHECK_MESSAGE(rules_text(grammar).starts_with("a = b (conditional);"), b);
    CHECK(grammar.unsupported.size() == 1);
  }
}

/// The trees of `text`, written out, by trying every split. A few are enough, and so are a few empty repeats.
std::set<std::string> trees(const Grammar& grammar, const Expr& expr, std::string_view text) {
  std::set<std::string> found;
  const auto add_splits = [&](const Expr& first, const Expr& rest) {
    for (std::size_t cut = 0; cut <= text.size(); ++cut) {
      for (const std::string& head : trees(grammar, first, text.substr(0, cut))) {
        for (const std::string& tail : trees(grammar, rest, text.substr(cut))) found.insert(head + tail);
      }
    }
  };
  if (expr.kind == ExprKind::Chars && text.size() == 1 && expr.chars.contains(text[0])) found.emplace(text);
  if (expr.kind == ExprKind::Choice) {
    for (const Expr& child : expr.children) found.merge(trees(grammar, child, text));
  } else if (expr.kind == ExprKind::Rule) {
    for (const ProductionId id : grammar.rules[expr.id].productions) {
      for (const std::string& inner : trees(grammar, grammar.productions[id].body, text))
        found.insert(fmt::format("({}:{})", id, inner));
    }
  } else if (expr.kind == ExprKind::Difference) {
    if (trees(grammar, expr.children[1], text).empty()) found = trees(grammar, expr.children[0], text);
  } else if (expr.kind == ExprKind::Repeat) {
    if (text.empty() && expr.min == 0) found.emplace();
    const std::uint32_t most = std::min<std::uint32_t>(expr.max, text.size() + 1);
    if (most > 0) add_splits(expr.children[0], Expr::repeat(expr.children[0], 0, most - 1, {}));
  } else if (expr.kind == ExprKind::Sequence) {
    if (text.empty() && expr.children.empty()) found.emplace();
    if (!expr.children.empty())
      add_splits(expr.children[0], Expr::sequence({expr.children.begin() + 1, expr.children.end()}, {}));
  }
  while (found.size() > 2) found.erase(found.begin());
  return found;
}

TEST_CASE("w3c: a difference that is written out has the right strings, and hides no second tree") {
  automata::Random random(6);
  int exact = 0;
  for (int round = 0; round < 100; ++round) {
    std::string text = "s ::= r0 - r1\n";
    for (int line = 0; line < 6; ++line) {
      const std::vector<std::string> atoms = {"'a'", "'b'", "[ab]", line < 4 ? "r2" : "'ab'"};
      text += fmt::format("r{} ::=", line / 2);
      for (std::uint32_t terms = 1 + random.below(2); terms > 0; --terms) {
        text += " " + random.pick(atoms);
        text += random.pick(std::string_view("     ?*+"));
      }
      text += "\n";
    }
    const Grammar grammar = model("w3c-ebnf", text);
    if (grammar.productions[0].conditional) continue;
    ++exact;
    for (const std::string_view input : {"", "a", "b", "aa", "ab", "ba", "bb", "aab", "aba", "abb", "bab", "bba"}) {
      const auto count = [&](RuleId rule) { return trees(grammar, Expr::rule(rule, {}), input).size(); };
      CHECK_MESSAGE(count(0) == (count(2) > 0 ? 0 : count(1)), text, input);
    }
  }
  CHECK(exact > 20);
}

TEST_CASE("w3c: a token section leaves the grammar for the lexer") {
  const Grammar grammar = model(
      "w3c-ebnf", "list ::= '(' NAME* ')'\n@terminals\nNAME ::= CHAR+ | CHAR\nCHAR ::= [a-z]\n@pass ::= '#' [a-z]*");
  CHECK(rules_text(grammar) == "list = '(' NAME{0,} ')'");
  CHECK_FALSE(grammar.over_characters);
  CHECK(grammar.lexical->rules.size() == 4);
  CHECK(grammar.lexical->rules.back().token == kNone);
}

TEST_CASE("w3c: REx's look-ahead may stand alone, and takes in the rest of its sequence") {
  const Grammar grammar = model("w3c-ebnf", "S ::= A B\n<?TOKENS?>\nA ::= & 'b' 'c'\nB ::= 'b' & 'c' 'd'");
  for (const LexicalRule& rule : grammar.lexical->rules) {
    if (rule.name != "A" && rule.name != "B") continue;
    const Expr& pattern =
        rule.pattern.kind == ExprKind::Rule ? grammar.lexical->fragments[rule.pattern.id] : rule.pattern;
    const Expr& last = rule.name == "A" ? pattern : pattern.children.back();
    CHECK(last.kind == ExprKind::And);
    CHECK(last.children.at(0).children.size() == 2);
  }
  CHECK(rules_text(grammar) == "S = A B");
}

TEST_CASE("w3c: the dialect of REx") {
  const Grammar grammar = model("w3c-ebnf", R"(Path ::= '/' ( Name / ) EOF
    Name ::= Name^Token | 'if'^Word
    Blank ::= S^WS /* ws: definition */
    <?TOKENS?>
    Name ::= [a-z]+ &S
    S ::= ' '+
    EOF ::= $
    Name^Token << 'if'
    S \\ Name^Token)");
  CHECK(rules_text(grammar) == "Path = '/' (Name | ()) EOF (conditional); Name = Name^Token | 'if'");
  CHECK(std::ranges::find(grammar.tokens, "EOF", &Token::name)->end_of_input);
  CHECK_FALSE(weakens_proofs(grammar));
}

TEST_CASE("iso: both spellings, names with blanks, counts and exceptions") {
  CHECK(
      rules("iso-ebnf", R"((* a (* nested *) comment *)
     long name = [a-1], {a-1}, 2 * a-1 | (/ a-1 /), (: a-1 :) ! {a-1}- / .
     a-1 = '\' | digit 0 - "0" | longname, "x";
     digit 0 = "0" | "1";)") ==
      R"(long name = a-1{0,1} a-1{0,} a-1{2,2} | a-1{0,1} a-1{0,} | a-1{1,} | (); a-1 = '\\' | '1' | long name 'x'; digit 0 = '0' | '1')");
  CHECK(mistakes("iso-ebnf", "a = 'x' 'y';\nb = a\nc = b;") ==
        "1:9 syntax-error: expected `,`, `|` or `;`, found `'`\n3:1 syntax-error: expected `,`, `|` or `;`, found `c`");
  CHECK(weakens_proofs(model("iso-ebnf", "a = ? any 'text' ?;")));
}

TEST_CASE("wirth: rules in lower case are tokens, or choices of literals") {
  const Grammar grammar = model("wirth-ebnf", R"(Set = name assign_op [ "+" ] { name } Empty .
    Empty = .
    name = letter { letter | "0" … "9" } .
    letter = unicode_letter | `\` .
    unicode_letter = /* any letter */ .
    assign_op = [ "+" | "-" ] "=" .)");
  CHECK(rules_text(grammar) ==
        R"(Set = name assign_op "+"{0,1} name{0,} Empty; Empty = (); assign_op = "=" | "+=" | "-=")");
  CHECK(grammar.unsupported.empty());
}

TEST_CASE("wirth: a rule in lower case that nests is syntax, and a comment for a body is prose") {
  CHECK(rules("wirth-ebnf",
              R"(Top = sum . sum = sum "+" sum | digits . digits = digit | digits digit . digit = "0" … "9" .)") ==
        R"(Top = sum; sum = sum "+" sum | digits)");
  CHECK(weakens_proofs(model("wirth-ebnf", "a = /* some text */ .")));
  CHECK(rules("wirth-ebnf", "a = /* empty */ .") == "a = ()");
}

TEST_CASE("wirth: what everyday files borrow from other styles") {
  CHECK(rules("wirth-ebnf", "# lists\nA = \"x\"* (A B)+\nB = \"y\"?\n") == R"(A = "x"{0,} (A B){1,}; B = "y"{0,1})");
  for (const std::string text : {R"(A = "x" *B . B = "y" .)", "A = B .\nB = C\nC = \"x\" .", "A = B B = C"}) {
    CHECK_MESSAGE(read_text("g.wsn", text).result.incomplete, text);
  }
  CHECK(weakens_proofs(model("wirth-ebnf", R"(a = "'" <any character but "'">* "'" ;)")));
  CHECK(rules("w3c-ebnf", "(* a comment *) a ::= ('x')* ;") == "a = 'x'{0,}");
}

TEST_CASE("keywords beside words, and never beside blanks, show that there are tokens") {
  const std::string words = " name ::= letter (letter | [0-9])*  letter ::= [a-z]";
  CHECK(rules("w3c-ebnf", "s ::= 'let' name name '=' [0-9] [0-9]*" + words) == "s = 'let' name name '=' [0-9] [0-9]*");
  CHECK(model("w3c-ebnf", "s ::= 'let' ' '* name" + words).over_characters);
  CHECK(model("w3c-ebnf", "s ::= 'true' | '[' s ',' name ']'" + words).over_characters);
  CHECK(model("iso-ebnf", R"(s = {"a" | "ab" | "b"};)").over_characters);
  CHECK_FALSE(read_text("g", "s = 'typedef', identifier;", "iso-ebnf").result.grammar.over_characters);
}

TEST_CASE("a file that leaves all its words undefined has tokens") {
  CHECK_FALSE(read_text("g", "e = e, '+', e | '++', e | name;", "iso-ebnf").result.grammar.over_characters);
  CHECK(read_text("g", "e = '0', 'x', digit;", "iso-ebnf").result.grammar.over_characters);
}

TEST_CASE("a small class among tokens is a choice of literals") {
  CHECK(rules("w3c-ebnf", "s ::= N [+-] N '+'\n@terminals\nN ::= [0-9]+") == R"(s = N ('+' | "-") N '+')");
}

TEST_CASE("guessed tokens that overlap rule out proofs") {
  CHECK(weakens_proofs(model("w3c-ebnf", "s ::= 'let' (a | b)  a ::= [a-z]+  b ::= [a-f0-9]+")));
  CHECK_FALSE(weakens_proofs(model("w3c-ebnf", "s ::= 'let' (a | b)  a ::= [a-z]+  b ::= [0-9]+")));
}

TEST_CASE("entry points are the rules that no other uses, white space aside") {
  CHECK(entry_points_text(model("w3c-ebnf", "b ::= [b]  a ::= b  ws ::= [ #x9]+  c ::= d  d ::= c | [d]")) == "a c");
}

TEST_CASE("the specifications of the corpus are read whole, in their notation and on their level") {
  if (!corpus_is_present()) return;
  for (const std::string notation : {"abnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf"}) {
    for (const std::string& path : files_under(std::string(kCorpus) + "/real/" + notation)) {
      INFO(path);
      const ReadText read = read_file(path);
      CHECK(read.result.notation == notation);
      CHECK_FALSE(read.result.incomplete);
      const bool has_tokens = notation.starts_with('w') || path.find("c99") != std::string::npos;
      CHECK(read.result.grammar.over_characters == !has_tokens);
    }
  }
}

}  // namespace
}  // namespace ambilint::testing
