// Edits that may mend a PEG. They are only proposals: the driver makes each in memory and checks the result.
#pragma once

#include "analyzer/peg/findings/excerpts.h"
#include "analyzer/peg/proofs/evidence.h"
#include "analyzer/peg/proofs/facts.h"

namespace ambilint::peg {

class Fixes {
 public:
  Fixes(const Facts& facts, const Sources& sources)
      : facts_(facts), program_(facts.program()), sources_(sources), excerpts_(program_, sources) {}

  /// Moves the alternative of `site` before `winner`, or removes it if it is a copy of that.
  void reorder(Site site, NodeId winner, std::vector<reports::Fix>& fixes) const;
  /// Whether the loser, if it came first, would take all that the winner took: a name would swallow its keyword.
  [[nodiscard]] bool would_change_winner(const Evidence& evidence) const;
  /// Keeps the winner from stopping within what the other reading takes as one word.
  void add_boundary(const Evidence& evidence, std::vector<reports::Fix>& fixes) const;
  /// Stops `.*` at the string that follows it.
  void add_stop(NodeId repetition, NodeId follower, std::vector<reports::Fix>& fixes) const;

 private:
  [[nodiscard]] std::string continuing_character(const Evidence& evidence) const;
  [[nodiscard]] NodeId last_word(const Evidence& evidence) const;
  void append(NodeId word, const std::string& predicate, std::vector<reports::Fix>& fixes) const;
  [[nodiscard]] reports::Edit insertion(FileId file, std::uint32_t offset, std::string text) const;

  const Facts& facts_;
  const Program& program_;
  const Sources& sources_;
  Excerpts excerpts_;
};

}  // namespace ambilint::peg
