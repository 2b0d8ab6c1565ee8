// Tells the findings that an older version of the grammar had from those that are new.
//
// A finding is old if each of its causes was recorded, whatever has been renamed since. That leaves doubt where an
// alternative was edited, or where the search happened to find other things the last time. Then its witness decides:
// the finding is old if the old grammar has the same fault on that input.
#pragma once

#include <memory>

#include "analyzer/commands/check/cause_translation.h"
#include "analyzer/commands/check/request.h"

namespace ambilint {

/// What stops all checks cannot be set aside, or a grammar would pass that nothing has looked at.
[[nodiscard]] bool can_be_recorded(const reports::Finding& finding);

class OldFindings {
 public:
  /// `past` and `request` must outlive this.
  OldFindings(const Past& past, const AnalysisRequest& request, const automata::Deadline* deadline);

  /// Null if it was not kept or cannot be read.
  [[nodiscard]] const LoadedGrammar* grammar() const { return old_.get(); }
  /// Why there is no such grammar, or no check can run on it.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

  /// The rest of this class is about `now`, until the next call.
  void turn_to(std::shared_ptr<const LoadedGrammar> now);
  [[nodiscard]] bool is_same_text() const { return is_same_text_; }
  /// The recorded causes, in today's words.
  [[nodiscard]] CausesByRule causes() const;
  [[nodiscard]] bool holds(const reports::Finding& finding) const;

 private:
  enum class Record { None, Doubtful, Sure };

  void read_old_grammar();
  void check_old_grammar();
  [[nodiscard]] Record record_of(const reports::Finding& finding) const;
  [[nodiscard]] bool may_have_been_missed(const reports::Finding& finding) const;
  /// Nothing if a parser gives no answer.
  [[nodiscard]] std::optional<bool> had_fault_on(const reports::Witness& witness) const;
  [[nodiscard]] bool needs_a_predicate_gone(const reports::Witness& witness) const;
  [[nodiscard]] CheckContext context_of(const LoadedGrammar& loaded) const;

  const Past& past_;
  const AnalysisRequest& request_;
  const automata::Deadline* deadline_;
  AnalysisRequest old_request_;
  std::shared_ptr<const LoadedGrammar> old_;
  std::string obstacle_;
  std::optional<CausesByRule> recorded_;

  std::shared_ptr<const LoadedGrammar> now_;
  bool is_same_text_ = false;
  bool has_fewer_suppressions_ = false;
  CauseTranslation translation_;
  std::map<std::string, CauseTranslation::Wordings> translated_;  ///< by lint rule
};

}  // namespace ambilint
