// One of the two grammars, of whatever kind, with its parser.
#pragma once

#include <memory>

#include "analyzer/commands/compare/outline.h"
#include "analyzer/peg/peg.h"

namespace ambilint::comparison {

using Outcome = ParserRun::Outcome;

struct Run {
  Outcome outcome = Outcome::Unknown;
  std::string text;
  std::vector<Outline> trees;  ///< all that it may be read as; none if they are not known
  std::uint32_t error_offset = 0;
  std::optional<reports::Related> cause;
  bool is_conditional = false;  ///< on code, or on another part that is not modelled

  [[nodiscard]] bool accepts() const { return outcome == Outcome::Accepts; }
  [[nodiscard]] bool rejects() const { return outcome == Outcome::Rejects; }
};

/// An entry is a place in `Grammar::entry_points`.
class Side {
 public:
  /// `other` may add entry points: where a parser can start at any rule, one that is now used is still there.
  Side(const CheckContext& given, const Grammar& other);
  Side(const Side&) = delete;
  Side& operator=(const Side&) = delete;

  /// False if its tables outgrew their budget.
  [[nodiscard]] bool is_ready() const { return language_ != nullptr; }
  [[nodiscard]] bool is_peg() const { return grammar_.kind == GrammarKind::Peg; }
  /// A grouper's is context-free.
  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const CheckContext& context() const { return context_; }
  /// For a PEG, that of `loosened`, which is only good for making inputs.
  [[nodiscard]] const Language& language() const { return *language_; }
  [[nodiscard]] Workbench& workbench() { return runner_->workbench(); }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  [[nodiscard]] const std::string& entry_name(std::uint32_t entry) const;
  /// Its place in `Network::entries`, or `kNone` if it has no input.
  [[nodiscard]] std::uint32_t network_entry(std::uint32_t entry) const { return network_entries_[entry]; }
  [[nodiscard]] std::uint32_t entry_of(std::uint32_t network_entry) const;
  [[nodiscard]] RuleId rule_of(ProductionId production) const { return grammar_.productions[production].rule; }
  [[nodiscard]] const std::string& rule_name(ProductionId production) const {
    return grammar_.rules[rule_of(production)].name;
  }
  /// The user's rule of that name, or `kNone`.
  [[nodiscard]] RuleId rule_named(const std::string& name) const;

  /// A `careful` run also seeks the cause of a rejection, and asks a grouper's own parser.
  [[nodiscard]] Run run(std::string text, std::uint32_t entry, bool careful, Budget& budget);

 private:
  void add_entries_of(const Grammar& other);
  void index_entries();

  CheckContext given_;
  Grammar grammar_;
  CheckContext context_;
  Grammar loose_;
  std::unique_ptr<Language> language_;
  std::optional<TextRunner> runner_;
  std::optional<PegRunner> peg_;
  std::map<std::string, RuleId> rules_;
  ProductionsByLabel productions_;
  std::vector<std::uint32_t> network_entries_;
  std::uint64_t steps_ = 0;
};

}  // namespace ambilint::comparison
