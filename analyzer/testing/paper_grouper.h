// Seeded random grouper specifications, and brute force for them: Definition 3.1 and Figure 7 of "Statically Resolvable
// Ambiguity", as they are printed. It shares nothing with the analyses.
//
// An operator is one letter, the label of a group is `(`, and a tree is its letters with `[ ]` round each node.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "automata/random.h"
#include "reports/report.h"

namespace ambilint::testing {

class PaperGrouper {
 public:
  explicit PaperGrouper(std::uint64_t seed);

  [[nodiscard]] std::string toml() const;
  /// Each operator with the number of a condition that it breaks.
  [[nodiscard]] std::set<std::pair<std::string, int>> breaches() const;

  /// `input` has no blanks.
  [[nodiscard]] const std::set<std::string>& trees_of(const std::string& input);
  /// A shortest input that has `tree` alone.
  [[nodiscard]] std::optional<std::string> spelling_of(const std::string& tree);
  /// One of up to `nodes` nodes that some input has, and none has alone.
  [[nodiscard]] std::optional<std::string> unwritable_tree(std::uint32_t nodes);
  /// Well-formed, but for the sets and `bind`.
  [[nodiscard]] std::string random_input(std::uint32_t operators);

 private:
  struct Operator {
    std::optional<std::string> left;
    std::optional<std::string> right;
  };
  /// An operator with a hole for each operand that it lacks, or a group.
  struct Piece {
    char label;
    bool left_open = false;
    bool right_open = false;
    std::string text;
    auto operator<=>(const Piece&) const = default;
  };
  using Pieces = std::vector<Piece>;

  [[nodiscard]] std::string random_set(std::uint32_t percent);
  [[nodiscard]] std::set<Pieces> pieces_of(const std::string& input);
  [[nodiscard]] bool may_go(const Pieces& pieces, std::size_t at, bool left) const;
  [[nodiscard]] std::vector<std::string> operands_for(const std::optional<std::string>& set, std::uint32_t nodes) const;

  automata::Random random_;
  std::map<char, Operator> operators_;
  std::string root_;
  std::map<std::pair<char, char>, std::string> binds_;
  std::map<std::string, std::set<std::string>> parsed_;
  std::vector<std::vector<std::pair<char, std::string>>> trees_by_size_;
};

[[nodiscard]] std::string bracketed(const reports::Tree& tree);
[[nodiscard]] std::string without_blanks(std::string text);

}  // namespace ambilint::testing
