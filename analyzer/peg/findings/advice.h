// Says how to mend a fault of a PEG, in the grammar's own names and notation. Unlike a fix, advice is not tried out.
#pragma once

#include "analyzer/peg/findings/fixes.h"
#include "analyzer/peg/proofs/backtracking.h"

namespace ambilint::peg {

class Advice {
 public:
  Advice(const Facts& facts, const Sources& sources)
      : facts_(facts), program_(facts.program()), excerpts_(program_, sources), fixes_(facts, sources) {}

  /// For an input that is lost at a choice or a repetition.
  [[nodiscard]] std::string for_loss(const Evidence& evidence) const;
  /// `winner` may be `kNone`.
  [[nodiscard]] std::string for_dead(NodeId loser, NodeId winner, const std::optional<Evidence>& evidence) const;
  [[nodiscard]] std::string for_backtracking(const Backtracking& found) const;
  /// `next` is what may not come after `word`, as the grammar writes it.
  [[nodiscard]] std::string end_word(NodeId word, const std::string& next) const;

 private:
  [[nodiscard]] std::optional<std::string> for_words(const Evidence& evidence) const;
  [[nodiscard]] std::string for_choice(const Evidence& evidence) const;
  [[nodiscard]] std::string for_repetition(const Evidence& evidence) const;
  /// The first token that `evidence` wants to read from `position` on, or `kNone`.
  [[nodiscard]] NodeId token_from(const Evidence& evidence, std::uint32_t position) const;
  /// A predicate against what comes after the winner in `evidence`. Empty if there is none to write.
  [[nodiscard]] std::string against_sequel(const Evidence& evidence) const;
  /// Whether all that can come after `part` begins as `token` does.
  [[nodiscard]] bool always_follows(NodeId token, NodeId part) const;
  /// The text of `id`, fit to take a prefix or a suffix.
  [[nodiscard]] std::string operand(NodeId id) const;
  [[nodiscard]] std::optional<std::string> factored(NodeId earlier, NodeId later) const;
  [[nodiscard]] bool has_predicates() const { return program_.grammar().peg != nullptr; }

  const Facts& facts_;
  const Program& program_;
  Excerpts excerpts_;
  Fixes fixes_;
};

}  // namespace ambilint::peg
