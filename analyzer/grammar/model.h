// The one model that every reader fills and every check reads. What a notation means is in here; no check asks which
// notation it was.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/grammar/expr.h"
#include "reports/report.h"

namespace ambilint {

struct LexicalRules;  // analyzer/grammar/lexical_rules.h
struct PegTraits;     // analyzer/grammar/peg_traits.h
struct PlainRules;    // analyzer/grammar/plain_rules.h
struct GrouperSpec;   // analyzer/grammar/grouper_spec.h

enum class GrammarKind { ContextFree, Peg, Grouper };
enum class Associativity { Left, Right, NonAssociative, Unspecified };

/// Yacc's precedence, which picks an action in an LR conflict. A higher level binds tighter, and a production
/// of level 0 yields to every shift.
struct LrPrecedence {
  std::uint32_t level = 0;
  Associativity associativity = Associativity::Unspecified;
  SourceRange range;  ///< the token's name in the declaration
};

struct Token {
  std::string name;  ///< as the grammar file writes it, quotes included
  SourceRange range;
  bool in_no_input = false;   ///< Yacc's `error`, or a token that the lexer can never produce
  bool end_of_input = false;  ///< spelled as nothing, and only at the end
  std::optional<LrPrecedence> precedence;
};

struct Production {
  RuleId rule = kNone;
  std::string label;  ///< as written, or `Rule.2` for the second alternative if it has none
  bool labelled = false;
  Expr body;
  SourceRange range;        ///< the whole alternative
  SourceRange label_range;  ///< where findings point: its label if it has one, else the same as `range`
  /// Set on a copy that a reader made for a variant of a rule: trees show, and are compared by, that production.
  ProductionId origin = kNone;
  /// The body is token, rule, token, and leaves no node in a tree. Wherever it is allowed it may enclose any production
  /// that the inner rule has too (by `origin`), and enclosing one never makes the input invalid for that tree.
  bool grouping = false;
  int preference = 0;               ///< of two trees of one rule over one input, only the highest are kept
  bool conditional = false;         ///< something not modelled may remove it, so no witness may go through it
  bool takes_longest = false;       ///< where an input can be read with it ending or going on, it goes on
  bool ambiguity_accepted = false;  ///< the file says how to choose or merge its readings
  std::optional<LrPrecedence> precedence;
  /// For the generated parser alone: of two trees of one stretch, it keeps the higher. Bison's `%dprec` counts from 1.
  int priority = 0;
};

struct Rule {
  std::string name;   ///< variants share the name of their origin
  SourceRange range;  ///< the name, where it is first defined
  std::vector<ProductionId> productions;
  RuleId origin = kNone;  ///< set on a variant: the same rule of the user's, as one context sees it
  bool helper = false;    ///< made up by a reader; in a tree its children stand in its place
  bool lexical = false;   ///< a token or white-space rule: no entry point, and never reported as unused
};

/// Something read but not modelled, reported as `unsupported-construct`.
struct Unsupported {
  SourceRange range;
  RuleId rule = kNone;          ///< none if it bears on the whole grammar
  std::string what;             ///< "a semantic predicate"
  std::string effect;           ///< what it does to the verdicts
  bool weakens_proofs = false;  ///< the model may lack inputs or readings, so nothing is proved if `rule` is reachable
};

/// The one parser that the notation's tool makes of a context-free grammar.
struct Generator {
  enum class Method {
    None,         ///< the notation has no tool
    Lr,           ///< a conflict that precedence leaves goes to the shift, or to the earlier production
    Glr,          ///< such a conflict is taken both ways
    FirstViable,  ///< top down; each decision goes to the first way from which the rest can be parsed
    Earley,       ///< finds every tree, and picks one by priority and order
  };
  enum class Tables { Lalr, Ielr, Canonical };

  std::string name;  ///< as messages call it
  Method method = Method::None;
  Tables tables = Tables::Lalr;
  /// It builds no parser where two reductions compete and `Production::priority` does not rank them.
  bool refuses_reduce_reduce = false;
  /// Of two reductions that both have a precedence, it keeps the higher.
  bool ranks_reductions = false;
  /// What it counts as reduce/reduce conflicts in a state: each reduction after the first on a token, each token with
  /// several, or each such token that is not also shifted.
  enum class Counts { Reductions, Tokens, UnshiftedTokens } counts = Counts::Reductions;

  /// Whether it builds LR tables, and applies `LrPrecedence` to them.
  [[nodiscard]] bool is_lr() const { return method == Method::Lr || method == Method::Glr; }
};

/// A line or an annotation that is there to steer the generated parser.
struct Declaration {
  enum class Kind {
    TokenPrecedence,       ///< `subject` is a token
    ProductionPrecedence,  ///< for this and the rest, a production; none for a count of the whole file
    Priority,
    Merge,
    ExpectShiftReduce,
    ExpectReduceReduce,
  };
  Kind kind = Kind::TokenPrecedence;
  SourceRange range;
  std::uint32_t subject = kNone;
  std::uint32_t value = 0;  ///< the count, the token whose precedence is taken, or which function merges
};

/// How the notation's own tools and users judge what we find.
struct Conventions {
  reports::Level ambiguity = reports::Level::Error;
  reports::Level unused_rule = reports::Level::Warning;
  Generator generator;
  std::optional<reports::ConflictCounts> expected_conflicts;
  /// How a fix writes a mark, if the notation has them.
  enum class Marks { None, Inline, ForbidField } marks = Marks::None;
};

/// A place in a production that a `Marks::ForbidField` declaration can name.
struct Field {
  SourceRange range;  ///< of the `Rule` expression
  std::string name;
};

struct Grammar {
  GrammarKind kind = GrammarKind::ContextFree;
  bool over_characters = false;  ///< bodies use `Chars`; a `Token` in one stands for text that we know nothing of
  std::vector<Token> tokens;
  std::vector<Rule> rules;
  std::vector<Production> productions;
  std::vector<RuleId> entry_points;
  std::vector<Unsupported> unsupported;
  std::vector<Field> fields;
  std::vector<Declaration> declarations;
  std::vector<SourceRange> comments;
  Conventions conventions;
  std::shared_ptr<const LexicalRules> lexical;  ///< absent if tokens are only ever written as their names
  std::shared_ptr<const PegTraits> peg;
  std::shared_ptr<const GrouperSpec> grouper;
  std::shared_ptr<const PlainRules> plain;  ///< for `Generator::Method::Earley`, unless they would be too many

  [[nodiscard]] ProductionId origin_of(ProductionId id) const {
    return productions[id].origin == kNone ? id : productions[id].origin;
  }
  [[nodiscard]] RuleId origin_of_rule(RuleId id) const { return rules[id].origin == kNone ? id : rules[id].origin; }
};

}  // namespace ambilint
