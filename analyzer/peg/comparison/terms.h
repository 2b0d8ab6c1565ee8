// The expressions of two PEGs in one table, in a form that can be rewritten. Equal expressions have equal ids,
// sequences and choices are flat lists, `e?` is `e / ''`, `e+` is `e e*` and `&e` is `!!e`.
#pragma once

#include <array>
#include <bitset>
#include <deque>
#include <unordered_map>

#include "analyzer/peg/comparison/version.h"

namespace ambilint::peg {

using TermId = std::uint32_t;
/// 0 for the old grammar, 1 for the new.
using Side = std::uint32_t;
using Versions = std::array<Version*, 2>;

/// What stands next in an input: one of the classes of characters that the grammars tell apart, or the end.
using Lookahead = std::bitset<512>;

enum class TermKind : std::uint8_t {
  Empty,
  Fail,
  Chars,   ///< one character of lookahead `first`
  Then,    ///< item `first`, and the sequence `rest`
  Else,    ///< alternative `first`, and the choice `rest`
  Repeat,  ///< `first`, from `rest` to `most` times
  Not,
  Call,     ///< of rule `first`, on side `rest`
  Grown,    ///< `first`, as a rule that grows a seed or one way of it. Trees are alike only for one `rest`
  Unknown,  ///< what is not modelled, by its text
};

struct Term {
  TermKind kind = TermKind::Empty;
  std::uint32_t first = 0;
  std::uint32_t rest = 0;
  std::uint32_t most = 0;
};

/// What a term may do before each lookahead. It errs towards "may".
struct Outlook {
  Lookahead consumes;  ///< it may match, and consume something
  Lookahead stays;     ///< it may match the empty text
  Lookahead certain;   ///< it cannot fail
  std::uint32_t length = kEndless;

  [[nodiscard]] Lookahead possible() const { return consumes | stays; }
  bool operator==(const Outlook&) const = default;
};

class Terms {
 public:
  static constexpr TermId kEmpty = 0;
  static constexpr TermId kFail = 1;
  /// The id of the lookahead that rules nothing out.
  static constexpr std::uint32_t kAnywhere = 0;

  /// Of no use if `budget` runs out.
  Terms(const Versions& versions, automata::Budget& budget);

  [[nodiscard]] Term operator[](TermId id) const;
  /// The reference lasts as long as the table.
  [[nodiscard]] const Outlook& outlook(TermId id) const { return outlooks_[id]; }
  /// Equal for terms that are written alike, in either grammar.
  [[nodiscard]] std::uint32_t shape(TermId id) const { return shapes_[id]; }
  /// Whether a match of it may have nodes in the tree.
  [[nodiscard]] bool has_nodes(TermId id) const { return has_nodes_[id]; }
  /// Whether it stands in one of the grammars, and did not come of rewriting.
  [[nodiscard]] bool is_written(TermId id) const { return id < written_; }

  [[nodiscard]] TermId of(Side side, NodeId node) const { return terms_of_[side][node]; }
  /// A node of that side which means `id`, or `kNone`.
  [[nodiscard]] NodeId node_of(Side side, TermId id) const;
  /// The items of a sequence, or the alternatives of a choice. Any other term is a list of itself.
  [[nodiscard]] std::vector<TermId> list(TermKind kind, TermId id) const;
  /// What a call, a repetition or a `Grown` means, one level down. Any other term stays as it is.
  TermId unfolded(TermId id);

  TermId then(TermId first, TermId rest);
  TermId otherwise(TermId first, TermId rest);
  TermId sequence(std::span<const TermId> items);
  TermId choice(std::span<const TermId> alternatives);
  TermId repeat(TermId body, std::uint32_t min, std::uint32_t max);
  TermId negated(TermId id) { return add({TermKind::Not, id}); }
  TermId characters(const Lookahead& set) { return set.none() ? kFail : add({TermKind::Chars, intern(set)}); }
  /// `!.`
  TermId end_of_input();

  std::uint32_t intern(const Lookahead& set);
  /// The reference lasts as long as the table.
  [[nodiscard]] const Lookahead& lookahead(std::uint32_t id) const { return lookaheads_[id]; }

 private:
  bool classify_characters();
  TermId translate(Side side, NodeId id);
  TermId meaning_of(Side side, const Node& node);
  std::uint32_t number_of(const std::string& text);
  TermId add(Term term);
  [[nodiscard]] Outlook evaluate(const Term& term) const;
  void settle_outlooks();

  const Versions versions_;
  automata::Budget& budget_;
  automata::TupleInterner<4> terms_;
  std::deque<Outlook> outlooks_;
  automata::TupleInterner<4> shape_ids_;
  std::vector<std::uint32_t> shapes_;
  std::vector<bool> has_nodes_;
  TermId written_ = 0;
  std::array<std::vector<TermId>, 2> terms_of_;
  std::array<std::unordered_map<TermId, NodeId>, 2> nodes_of_;
  std::map<automata::CharSet, Lookahead> classes_;
  std::deque<Lookahead> lookaheads_;
  std::unordered_map<Lookahead, std::uint32_t> lookahead_ids_;
  std::map<std::string, std::uint32_t> numbers_;
};

}  // namespace ambilint::peg
