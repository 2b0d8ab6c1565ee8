// Common names for the rules and productions of both grammars, which a renaming does not change.
//
// They tell what was edited, and guide the proofs. No verdict rests on them.
#pragma once

#include "analyzer/commands/compare/token_pairs.h"

namespace ambilint::comparison {

/// A side is 0 for the old grammar, and 1 for the new.
class Names {
 public:
  Names(const Side& old, const Side& now, const TokenPairs& tokens);

  /// A variant has the name of its origin.
  [[nodiscard]] const std::string& of_rule(int side, RuleId rule) const { return rules_[side][rule]; }
  [[nodiscard]] const std::string& of_token(int side, TokenId token) const { return tokens_[side][token]; }
  /// Equal for productions that are written alike in rules of one name. A copy has its origin's.
  [[nodiscard]] std::uint32_t key_of(int side, ProductionId production) const { return keys_[side][production]; }
  /// The first production of that side with that key, or `kNone`.
  [[nodiscard]] ProductionId production_with(int side, std::uint32_t key) const { return firsts_[side][key]; }
  /// The user's rule of that side with that name, or `kNone`.
  [[nodiscard]] RuleId rule_with(int side, const std::string& name) const;
  [[nodiscard]] std::string text_of(int side, const Expr& expr) const;

 private:
  void pair_renamed_rules();
  void append(int side, const Expr& expr, int helper_depth, std::string& text) const;

  std::array<const Side*, 2> sides_;
  std::array<std::vector<std::string>, 2> rules_;
  std::array<std::vector<std::string>, 2> tokens_;
  std::array<std::vector<std::uint32_t>, 2> keys_;
  std::array<std::vector<ProductionId>, 2> firsts_;
  std::array<std::map<std::string, RuleId>, 2> rules_by_name_;
};

}  // namespace ambilint::comparison
