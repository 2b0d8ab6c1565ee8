// The proofs of a comparison, cheapest first. Its methods, for `CheckOptions::disabled_methods`, are `same-rules`,
// `tables-in-step`, `derivation`, `table-summaries` and `peg-likeness`.
#pragma once

#include "analyzer/commands/compare/proofs/bounds.h"
#include "analyzer/commands/compare/proofs/inclusion.h"
#include "analyzer/commands/compare/search/search.h"

namespace ambilint::comparison {

class Prover {
 public:
  explicit Prover(const Pairing& pairing);

  /// Those that cost little more than reading the grammars.
  void try_quick_proofs();
  void try_to_rule_out(Change change);
  /// From now on, each proof gets one such part of its steps.
  void economise(std::uint64_t parts) { thrift_ = parts; }

  /// The method that proved that there is no such change; empty if none did.
  [[nodiscard]] const std::string& method(Change change) const { return methods_[change]; }
  /// What stands in the way of a proof.
  [[nodiscard]] std::string obstacle(Change change) const;
  [[nodiscard]] const Forks& forks() const { return forks_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// What is done to both grammars before one is derived in the other.
  enum class Rewriting { None, Flat, NoUnitSteps };

  template <class Work>
  auto spend(std::uint64_t steps, const Work& work);
  void credit(Change change, const char* method);
  void try_lr_tables(const Direction& direction);
  [[nodiscard]] std::string obstacle_in(const Direction& direction) const;
  const std::vector<Bound>& bounds(int side);
  [[nodiscard]] bool derives(const Direction& direction, Rewriting rewriting);
  [[nodiscard]] bool derives_each_tree(const Direction& direction);
  [[nodiscard]] bool is_unambiguous(int side);
  [[nodiscard]] bool keeps_trees();

  const Pairing& pairing_;
  const CheckContext& context_;
  std::array<std::string, kChanges> methods_;
  std::array<std::optional<std::vector<Bound>>, 2> bounds_;
  Forks forks_;
  std::uint64_t steps_ = 0;
  std::uint64_t thrift_ = 1;
};

}  // namespace ambilint::comparison
