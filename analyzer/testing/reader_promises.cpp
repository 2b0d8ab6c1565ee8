#include "analyzer/testing/reader_promises.h"

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/hygiene/hygiene.h"
#include "analyzer/source/source.h"

namespace ambilint::testing {
namespace {

class Inspection {
 public:
  Inspection(const ReadResult& read, const Sources& sources) : grammar_(read.grammar), sources_(sources) {
    for (const reports::Finding& finding : read.findings) require(!finding.causes.empty(), "a finding has a cause");
    require(!read.incomplete || !read.findings.empty(), "an incomplete reading says why");
    for (const RuleId entry : grammar_.entry_points) require(entry < grammar_.rules.size(), "an entry point is a rule");
    for (RuleId id = 0; id < grammar_.rules.size(); ++id) {
      inspect(grammar_.rules[id].range);
      for (const ProductionId production : grammar_.rules[id].productions) {
        require(production < grammar_.productions.size() && grammar_.productions[production].rule == id,
                "a rule lists its own productions");
      }
    }
    for (const Production& production : grammar_.productions) {
      inspect(production.range);
      for_each_expr(production.body, [&](const Expr& part) { inspect_body(part); });
    }
    for (const Unsupported& construct : grammar_.unsupported) {
      inspect(construct.range);
      require(construct.rule == kNone || construct.rule < grammar_.rules.size(), "what is unsupported is in a rule");
    }
    if (!grammar_.lexical) return;
    for (const Expr& fragment : grammar_.lexical->fragments) inspect_pattern(fragment);
    for (const LexicalRule& rule : grammar_.lexical->rules) {
      require(rule.token == kNone || rule.token < grammar_.tokens.size(), "a lexical rule makes a token");
      inspect_pattern(rule.pattern);
    }
  }

  [[nodiscard]] std::string_view broken() const { return broken_; }

 private:
  void require(bool holds, std::string_view promise) {
    if (!holds && broken_.empty()) broken_ = promise;
  }

  void inspect(SourceRange range) {
    require(
        range.file < sources_.size() && range.begin <= range.end && range.end <= sources_.file(range.file).text.size(),
        "a range lies in its file");
  }

  void inspect_body(const Expr& part) {
    inspect(part.range);
    if (part.kind == ExprKind::Rule) require(part.id < grammar_.rules.size(), "a use names a rule");
    if (part.kind == ExprKind::Token) require(part.id < grammar_.tokens.size(), "a use names a token");
    if (part.kind == ExprKind::Chars) require(grammar_.over_characters, "a grammar over tokens has no characters");
    if (part.kind == ExprKind::Repeat)
      require(part.children.size() == 1 && part.min <= part.max, "a repeat is in order");
    if (part.kind == ExprKind::And || part.kind == ExprKind::Not || part.kind == ExprKind::Opaque) {
      require(grammar_.kind == GrammarKind::Peg, "only a PEG has predicates and opaque parts");
    }
    for (const ProductionId barred : part.barred) {
      require(part.kind == ExprKind::Rule && barred < grammar_.productions.size(),
              "a mark is on a rule, against a production");
    }
  }

  void inspect_pattern(const Expr& pattern) {
    for_each_expr(pattern, [&](const Expr& part) {
      if (part.kind == ExprKind::Rule)
        require(part.id < grammar_.lexical->fragments.size(), "a pattern uses fragments");
    });
  }

  const Grammar& grammar_;
  const Sources& sources_;
  std::string_view broken_;
};

}  // namespace

std::string broken_promise(const ReadResult& read, const Sources& sources) {
  return std::string(Inspection(read, sources).broken());
}

std::string broken_promise_on(const std::string& notation, std::string bytes) {
  Sources sources({{"input", std::move(bytes)}}, Sources::Disk::Hidden);
  try {
    const ReadResult read = read_grammar({.paths = {"input"}, .notation = notation}, sources);
    std::string broken = broken_promise(read, sources);
    reports::FileReport report;
    if (broken.empty()) check_hygiene({read.grammar, sources, {}}, report);
    return broken;
  } catch (const JobError&) {
    return {};
  }
}

}  // namespace ambilint::testing
