// Turns the declarations of a grouper specification, whatever their syntax, into its sets and its `bind` table.
#pragma once

#include <map>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint {

class SpecBuilder {
 public:
  using Names = std::vector<AllowedSet::Member>;

  explicit SpecBuilder(GrammarBuilder& builder) : builder_(builder) {}

  /// `definition` is all of it, which is what a suppression comment covers. Throws `JobError` past the limit.
  void add_operator(Operator added, std::optional<Direction> associativity, SourceRange definition);
  void set_root(AllowedSet root);
  /// Call it after the last operator and root, and before the tables.
  void resolve_sets();
  /// `levels` has the tightest first.
  void add_precedence(const std::vector<Names>& levels, const std::vector<Names>& exceptions);
  void add_bind(const Names& first, const Names& second, Direction direction);
  void finish();

  /// Reports an invalid declaration, unless there have been too many.
  void reject(SourceRange range, std::string message, std::string symbol = {});

 private:
  [[nodiscard]] Label find(const AllowedSet::Member& name, std::string_view text);
  [[nodiscard]] LabelSet labels_of(const Names& members);
  [[nodiscard]] std::vector<Label> operators_of(const Names& members);
  void check_name(const Operator& added);
  void check_texts();
  void spend(std::size_t entries);

  GrammarBuilder& builder_;
  GrouperSpec spec_;
  std::vector<std::optional<Direction>> associativities_;
  std::map<std::string, Label, std::less<>> labels_;
  std::vector<std::string_view> names_;
  std::size_t entries_ = 0;
  std::size_t rejections_ = 0;
};

}  // namespace ambilint
