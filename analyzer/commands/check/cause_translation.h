// The causes of an older grammar's findings, in the words that today's grammar would have for them.
//
// A cause is made of names, of the keys of alternatives, and of fixed words. The names are mapped by a renaming, and
// each key goes to the alternative that reads the same under it, or else to those that look like an edit of it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analyzer/commands/check/renaming.h"

namespace ambilint {

class CauseTranslation {
 public:
  /// Each wording, and whether all the alternatives that it names are as they were.
  using Wordings = std::map<std::string, bool>;

  /// Changes nothing.
  CauseTranslation() = default;
  CauseTranslation(const CheckContext& old, const CheckContext& now);
  /// For a baseline of version 1, which keeps no grammar, and has one key for all the alternatives that share a label.
  explicit CauseTranslation(const CheckContext& now);

  [[nodiscard]] Wordings translate(const std::string& cause) const;
  /// Whether `place` is in an alternative that the old grammar has nothing like.
  [[nodiscard]] bool is_new(const reports::Location& place) const;
  [[nodiscard]] std::string new_name(const std::string& old) const;
  [[nodiscard]] std::string old_name(const std::string& now) const;

 private:
  struct Part;
  using PartsByRule = std::map<std::string, std::vector<Part>>;

  [[nodiscard]] static PartsByRule parts_of(const CheckContext& context);
  [[nodiscard]] static PartsByRule peg_parts_of(const CheckContext& context);
  void pair_parts(std::vector<Part>& old, std::vector<Part>& now);

  Renaming renaming_;
  std::map<std::string, Wordings, std::less<>> keys_;
  std::vector<std::pair<reports::Location, bool>> places_;  ///< of today's parts, and whether each is new
};

}  // namespace ambilint
