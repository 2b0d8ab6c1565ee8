#include "analyzer/context_free/findings/explanation.h"

#include <fmt/core.h>

namespace ambilint {
namespace {

/// The cure that fits the notation.
std::string by_notation(const Conventions& conventions, std::string ours, std::string syncon, std::string yacc,
                        std::string other) {
  if (conventions.generator.is_lr()) return yacc;
  if (conventions.marks == Conventions::Marks::None) return other;
  return conventions.marks == Conventions::Marks::Inline ? std::move(ours) : std::move(syncon);
}

}  // namespace

Explanation explain(const Cause& cause, const Grammar& grammar, const FindingParts& parts) {
  const std::string first = parts.title(cause.first);
  const std::string second = parts.title(cause.second);
  const std::string involved = cause.involved == kNone ? "a part" : parts.rule_title(cause.involved);
  const Conventions& conventions = grammar.conventions;
  switch (cause.kind) {
    case AmbiguityKind::Associativity:
      return {"missing-associativity", fmt::format("{} can group to the left or to the right", first),
              by_notation(conventions, "name its label in `%left`, `%right` or `%nonassoc`",
                          "declare it `infix left` or `infix right`",
                          "name its operator in `%left`, `%right` or `%nonassoc`, or give the rule a `%prec`",
                          "let it recurse on one side only, as in `sum = sum + term`")};
    case AmbiguityKind::Precedence:
      return {
          "missing-precedence", fmt::format("nothing says whether {} or {} binds tighter", first, second),
          by_notation(conventions, "rank their labels with `%precedence`", "rank them in a `precedence` table",
                      "rank their operators with `%left`, `%right` or `%precedence`, or give the rule a `%prec`",
                      "give each level of precedence a rule of its own, whose operands are the next tighter level")};
    case AmbiguityKind::DanglingElse:
      return {"dangling-else", fmt::format("the last part of {} can belong to an inner or an outer one", first),
              conventions.generator.is_lr()
                  ? "give the token that continues it a higher precedence than the short form, or close it with a token"
                  : "close it with a token such as `end`, or keep the open form out of the place before that part"};
    case AmbiguityKind::OverlappingAlternatives:
      return {"overlapping-alternatives",
              cause.first == cause.second ? fmt::format("two choices within {} match the same text", first)
                                          : fmt::format("{} and {} match the same text", first, second),
              "narrow one of them, or remove it if the other covers it"};
    case AmbiguityKind::NestedRepetition:
      return {"nested-repetition", fmt::format("{} can divide the same text among {} in two ways", first, involved),
              fmt::format("repeat in one place only, or put a separator between one {} and the next", involved)};
    case AmbiguityKind::TwoWaysToBeEmpty:
      return {"two-ways-to-be-empty",
              cause.first == cause.second ? fmt::format("in {}, {} can be absent or present and empty", first, involved)
                                          : fmt::format("{} and {} can both be empty", first, second),
              "keep one way to be empty: what is optional or repeated should not match nothing itself"};
    case AmbiguityKind::AdjacentBlanks:
      return {"adjacent-blanks", fmt::format("blanks can belong to {} or to its neighbour", involved),
              "allow blanks on one side of each token only, for example after it"};
    case AmbiguityKind::Cycle:
      return {"cycle", fmt::format("{} can lead back to {} without reading anything", first, involved),
              "break the cycle: require a token on the way round, or remove the step"};
    case AmbiguityKind::UnclearBoundary:
      break;
  }
  return {"unclear-boundary",
          cause.first == cause.second ? fmt::format("the parts of {} can divide the same text in two ways", first)
                                      : fmt::format("{} can end here or take in what {} reads next", first, second),
          "make what one part can end with differ from what can follow it, or put a token between them"};
}

}  // namespace ambilint
