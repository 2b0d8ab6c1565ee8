// Trees as text. Of several readings only the smallest subtrees that differ are shown, in the shortest form that still
// tells them apart: `list(num, num)` where every alternative has a label, else `E⟨E⟨a + a⟩ + a⟩`.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "reports/tree_shape.h"

namespace ambilint::reports {

class TreeComparison {
 public:
  /// `readings` must outlive it. Unless each has a tree, there is nothing to compare.
  TreeComparison(const std::vector<Reading>& readings, bool over_characters);

  [[nodiscard]] std::size_t size() const { return shapes_.size(); }
  [[nodiscard]] bool over_characters() const { return over_characters_; }
  [[nodiscard]] const TreeShape& shape(std::size_t reading) const { return shapes_[reading]; }
  /// The smallest subtree that holds all that sets this reading apart.
  [[nodiscard]] std::size_t root(std::size_t reading) const { return roots_[reading]; }
  /// Whether every reading has this subtree, over the same tokens.
  [[nodiscard]] bool is_shared(std::size_t reading, std::size_t at) const { return shared_[reading][at]; }
  /// Whether every reading has this node over the same tokens, whatever is under it.
  [[nodiscard]] bool is_in_all(std::size_t reading, std::size_t at) const;
  /// Whether some of the input lies outside the subtrees that differ.
  [[nodiscard]] bool has_context() const;
  /// The printable text of the subtrees that differ.
  [[nodiscard]] std::string differing_text() const;
  /// One printable line for each reading, narrow enough for a report of 100 columns.
  [[nodiscard]] std::vector<std::string> forms() const;

 private:
  enum class Detail { Terse, SharedSubtreesFolded, Everything };

  bool descend();
  void find_shared();
  [[nodiscard]] bool is_all_labelled() const;
  [[nodiscard]] std::string label_form(std::size_t reading) const;
  /// With `numbered`, an alternative that has no label is `E.1`, and not just `E`.
  [[nodiscard]] std::string span_form(std::size_t reading, Detail detail, bool numbered) const;

  bool over_characters_;
  std::vector<TreeShape> shapes_;
  std::vector<std::size_t> roots_;
  std::vector<std::vector<bool>> shared_;
};

/// For each of `forms`, carets under the stretch in which they differ. None if that is plain to see.
[[nodiscard]] std::vector<std::string> difference_marks(const std::vector<std::string>& forms);

/// A whole tree, indented, one node a line.
[[nodiscard]] std::string tree_outline(const Tree& tree, bool over_characters);

}  // namespace ambilint::reports
