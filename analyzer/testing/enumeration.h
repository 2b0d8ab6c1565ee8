// Brute force for context-free grammars over tokens: all the trees of all the short inputs, straight from the
// definitions. It shares nothing with the analyses but the grammar model.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "analyzer/grammar/grammar.h"

namespace ambilint::testing {

/// Token ids.
using Tokens = std::u32string;
/// A token id, or a number above them all for a production with its children.
using TreeId = char32_t;
using Trees = std::set<TreeId>;

class Enumeration {
 public:
  explicit Enumeration(const Grammar& grammar) : grammar_(grammar) {}

  /// Each input of up to `length` tokens, with all its trees or `most`; nothing if they are too many.
  [[nodiscard]] std::optional<std::map<Tokens, Trees>> inputs_up_to(std::size_t length, std::size_t most = 2);
  /// All of them, or some `most` at least.
  [[nodiscard]] Trees trees_of(const Tokens& input, std::size_t most = 2);

  /// Every way to write `tree` with up to `depth` pairs round each node, whether the marks allow it or not, shortest
  /// first; nothing if they are too many.
  [[nodiscard]] std::optional<std::vector<Tokens>> placements(TreeId tree, std::uint32_t depth) const;

  [[nodiscard]] TreeId tree_for(const reports::Tree& shown);
  /// Of names that are separated by spaces, and quoted or not.
  [[nodiscard]] Tokens tokens_in(const std::string& text) const;
  [[nodiscard]] std::string text_of(const Tokens& input) const;

 private:
  class Fixpoint;
  [[nodiscard]] TreeId node(ProductionId production, const std::u32string& children);

  const Grammar& grammar_;
  std::map<std::pair<ProductionId, std::u32string>, TreeId> ids_;
  std::vector<std::pair<ProductionId, std::u32string>> nodes_;
};

}  // namespace ambilint::testing
