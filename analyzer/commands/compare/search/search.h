// Looks for inputs on which the two parsers differ, and keeps a small one for each edit.
#pragma once

#include <functional>
#include <unordered_set>

#include "analyzer/commands/compare/search/difference.h"
#include "analyzer/commands/compare/search/prober.h"

namespace ambilint::comparison {

/// For each change, whether it is still worth looking for.
using Wanted = std::array<bool, kChanges>;
/// For each side that has an LR table: where in it the other parser may go another way.
using Forks = std::array<std::vector<Conflict>, 2>;

class Search {
 public:
  struct Found {
    Difference difference;
    Blame blame;
  };

  /// A changed tree that is meant is passed over.
  using IsMeant = std::function<bool(const Difference&)>;

  explicit Search(const Pairing& pairing, IsMeant is_meant = {});

  void at_edits(Wanted wanted, const Forks& forks, Budget& budget);
  /// Stops at the first difference of each kind.
  void elsewhere(Wanted wanted, const Forks& forks, Budget& budget);
  /// At the edits and then elsewhere, until there is one difference of any kind.
  void first_of(Wanted wanted, Budget& budget);

  [[nodiscard]] const std::vector<Found>& found() const { return found_; }
  [[nodiscard]] bool has(Change change) const { return shown_[change]; }
  /// How many inputs both parsers gave an answer on.
  [[nodiscard]] std::size_t inputs_run() const { return inputs_run_; }

 private:
  [[nodiscard]] bool wants_inputs_of(int side) const { return wanted_[side] || wanted_[kChangedTree]; }
  [[nodiscard]] std::optional<Difference> compare_on(int side, std::string text, std::uint32_t entry, bool careful,
                                                     Budget& budget);
  /// Whether it shows a difference for certain.
  bool offer(int side, const std::string& text, std::uint32_t entry, Budget& budget);
  /// Some change that is wanted has not shown.
  [[nodiscard]] bool is_wanted_still() const;
  /// Its cause is not known yet, or only by a conditional difference.
  [[nodiscard]] bool is_news(const Found& found) const;
  void shrink(Found& found, Budget& budget);
  void at_forks(int side, std::span<const Conflict> forks, std::uint32_t attempts, Budget& budget);
  void by_length(int side, const Offer& take, Budget& budget);

  const Pairing& pairing_;
  IsMeant is_meant_;
  std::array<Prober, 2> probers_;
  std::array<std::optional<ConflictInputs>, 2> fork_inputs_;
  std::array<std::unordered_set<std::string>, 2> offered_;
  std::vector<Found> found_;
  Wanted wanted_{};
  Wanted shown_{};
  bool stops_at_first_ = false;
  bool wants_only_one_ = false;
  bool one_spacing_will_do_ = false;
  std::size_t inputs_run_ = 0;
};

}  // namespace ambilint::comparison
