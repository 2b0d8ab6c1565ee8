// What a tree makes of each token, and which tokens and rules of a grammar stand for names.
#pragma once

#include <map>

#include "analyzer/context_free/parser/workbench.h"
#include "automata/bit_matrix.h"

namespace ambilint {

struct Role {
  Symbol terminal = kNone;
  std::vector<RuleId> wrappers;  ///< the rules that hold it alone, from the inside out
  ProductionId holder = kNone;   ///< the lowest that holds more
  std::uint32_t holder_begin = 0;
};

/// For each token below `top`.
[[nodiscard]] std::vector<Role> roles_in(const Derivation& tree, std::uint32_t top);

/// A token that one of two trees reads as a keyword, and the other as a name.
struct SoftKeyword {
  RuleId list = kNone;  ///< the rule that lets it be a name
  Symbol terminal = kNone;
  std::uint32_t name_in = 0;  ///< which tree, 0 or 1
};

class Vocabulary {
 public:
  explicit Vocabulary(Workbench& workbench);

  /// Whether it is the token of identifiers.
  [[nodiscard]] bool is_name(Symbol terminal) const { return std::ranges::count(names_, terminal) > 0; }
  /// Whether it is written as white space, such as a line end.
  [[nodiscard]] bool is_blank(Symbol terminal) const { return spelling_of(terminal) == Spelling::Blank; }
  /// How many tokens are a whole input of `rule`.
  [[nodiscard]] std::size_t breadth(RuleId rule) const { return breadths_[rule]; }
  /// Whether a whole input of `rule` can be one `other`, and nothing else.
  [[nodiscard]] bool includes(RuleId rule, RuleId other) const {
    return automata::reachable_from(includes_, std::vector{rule})[other];
  }
  /// Whether it is an identifier, or a keyword that stands for one.
  [[nodiscard]] bool is_read_as_name(const Role& role) const {
    return is_name(role.terminal) || list_of(role) != kNone;
  }
  /// The rule of keywords through which the token is read as a name, or none.
  [[nodiscard]] RuleId list_of(const Role& role) const;
  /// Whether `rule` is keywords, all of which may be names.
  [[nodiscard]] bool lists_soft_keywords(RuleId rule) const { return lists_[rule]; }
  /// The first, if there is any.
  [[nodiscard]] std::optional<SoftKeyword> soft_keyword(const Derivation& first, const Derivation& second) const;

 private:
  enum class Spelling { Word, Blank, Other };
  [[nodiscard]] Spelling spelling_of(Symbol terminal) const;

  Workbench& workbench_;
  mutable std::map<Symbol, Spelling> spellings_;
  std::vector<Symbol> names_;
  automata::Graph includes_;
  std::vector<std::size_t> breadths_;
  std::vector<bool> name_rules_;  ///< can be an identifier alone and, unlike an expression, never holds itself
  std::vector<bool> lists_;
};

}  // namespace ambilint
