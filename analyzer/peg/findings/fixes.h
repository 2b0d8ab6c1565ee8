// Edits that may mend a PEG. They are only proposals: the driver makes each in memory and checks the result.
#pragma once

#include "analyzer/peg/findings/excerpts.h"
#include "analyzer/peg/proofs/dead_ends.h"
#include "analyzer/peg/proofs/evidence.h"
#include "analyzer/peg/proofs/keywords.h"

namespace ambilint::peg {

class Fixes {
 public:
  Fixes(const Facts& facts, const Sources& sources)
      : facts_(facts), program_(facts.program()), sources_(sources), excerpts_(program_, sources) {}

  /// Moves the alternative of `site` before `winner`, or removes it if it is a copy of that.
  void reorder(Site site, NodeId winner, std::vector<reports::Fix>& fixes) const;
  /// Moves each of `group`, which are of one choice and in its order, before its winner.
  void reorder_all(std::span<const DeadAlternative> group, std::string description,
                   std::vector<reports::Fix>& fixes) const;
  /// Whether the loser, if it came first, would take all that the winner took: a name would swallow its keyword.
  [[nodiscard]] bool would_change_winner(const Evidence& evidence) const;
  /// Keeps the winner from stopping within what the other reading takes as one word.
  void add_boundary(const Evidence& evidence, std::vector<reports::Fix>& fixes) const;
  /// `keyword`, and the others that are alternatives of its choice.
  [[nodiscard]] std::vector<NodeId> fellow_keywords(NodeId keyword) const;
  /// Ends each keyword of the fault where the word ends.
  void add_boundaries(const KeywordFault& fault, std::vector<reports::Fix>& fixes) const;
  /// What `parse` matches at `position`, as the grammar writes it. Empty if there is no such text.
  [[nodiscard]] std::string character_at(const Parse& parse, std::u32string_view input, std::uint32_t position) const;
  /// Stops `.*` at the string that follows it.
  void add_stop(NodeId repetition, NodeId follower, std::vector<reports::Fix>& fixes) const;

 private:
  /// The text of each alternative from `first` to `last`. Empty unless they can change places.
  [[nodiscard]] std::vector<SourceRange> movable(NodeId first, NodeId last) const;
  [[nodiscard]] NodeId last_word(const Evidence& evidence) const;
  [[nodiscard]] bool has_only_strings(RuleId rule) const;
  void append_to_each(std::span<const NodeId> keywords, const std::string& character,
                      std::vector<reports::Fix>& fixes) const;
  void append(NodeId word, const std::string& predicate, std::vector<reports::Fix>& fixes) const;
  [[nodiscard]] reports::Edit insertion(FileId file, std::uint32_t offset, std::string text) const;

  const Facts& facts_;
  const Program& program_;
  const Sources& sources_;
  Excerpts excerpts_;
};

}  // namespace ambilint::peg
