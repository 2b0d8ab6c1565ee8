// A grouping specification (Palmkvist et al., "Statically Resolvable Ambiguity", section 3): operators, the labels that
// each may have as operands, and which way an operand between two operators goes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/grammar/expr.h"

namespace ambilint {

/// An operator's index, or `GrouperSpec::group()` for an operand in parentheses.
using Label = std::uint32_t;
/// Has a place for each operator and then one for the group.
using LabelSet = std::vector<bool>;

/// `Either` is both of the others.
enum class Direction : std::uint8_t { None = 0, Left = 1, Right = 2, Either = 3 };

/// An allowed set, and how a fix would write in it.
struct AllowedSet {
  struct Member {
    std::string text;
    SourceRange range;
  };
  LabelSet labels;
  std::optional<SourceRange> key;  ///< absent if the set is the default
  SourceRange list;                ///< with its brackets
  std::vector<Member> members;
};

struct Operator {
  std::string name;
  std::string text;
  bool has_left = false;
  bool has_right = false;
  AllowedSet left;
  AllowedSet right;
  SourceRange range;          ///< its name
  SourceRange new_key_place;  ///< where one more key can be written
  std::string new_key_prefix;
};

/// Where an operand stands: the operators next to it, and which of them takes it.
struct Setting {
  enum class Owner : std::uint8_t { Root, Before, After };
  Label before = kNone;
  Label after = kNone;
  Owner owner = Owner::Root;

  /// The settings of the operands of an operator that stands here.
  [[nodiscard]] Setting left_of(Label parent) const { return {before, parent, Owner::After}; }
  [[nodiscard]] Setting right_of(Label parent) const { return {parent, after, Owner::Before}; }
  /// The neighbour that does not take the operand, if there is one.
  [[nodiscard]] Label bystander() const { return owner == Owner::Before ? after : before; }
};

struct GrouperSpec {
  std::vector<Operator> operators;
  AllowedSet root;
  std::vector<Direction> binds;  ///< a row for each first operator

  [[nodiscard]] Label group() const { return operators.size(); }
  [[nodiscard]] std::string name_of(Label label) const { return label == group() ? "()" : operators[label].name; }
  [[nodiscard]] Direction bind(Label first, Label second) const { return binds[first * operators.size() + second]; }
  [[nodiscard]] bool may_go(Direction way, Label first, Label second) const {
    return bind(first, second) == way || bind(first, second) == Direction::Either;
  }

  /// The set of whoever takes an operand in `setting`.
  [[nodiscard]] const LabelSet& allowed(const Setting& setting) const {
    if (setting.owner == Setting::Owner::Root) return root.labels;
    return setting.owner == Setting::Owner::Before ? operators[setting.before].right.labels
                                                   : operators[setting.after].left.labels;
  }
  /// The paper's `groupings`: `bind` has a say only where both neighbours allow the label.
  [[nodiscard]] bool admits(const Setting& setting, Label label) const {
    if (!allowed(setting)[label]) return false;
    if (setting.bystander() == kNone) return true;
    return setting.owner == Setting::Owner::Before
               ? !operators[setting.after].left.labels[label] || may_go(Direction::Left, setting.before, setting.after)
               : !operators[setting.before].right.labels[label] ||
                     may_go(Direction::Right, setting.before, setting.after);
  }
};

/// The rule of every node in a grouper's trees.
inline constexpr std::string_view kGrouperRule = "Exp";

}  // namespace ambilint
