// Makes one finding of those that one edit would mend.
#pragma once

#include <map>

#include "analyzer/grammar/grammar.h"

namespace ambilint::peg {

class Culprits {
 public:
  explicit Culprits(const CheckContext& context) : context_(context) {}

  /// Findings of `rule` stay apart if a comment may suppress one of them and not the others.
  [[nodiscard]] bool may_join(const std::string& rule) const;

  /// Findings of one rule that have the same `culprit` are one. Notes stay apart, and so do old and new causes.
  void blame(const reports::Finding& finding, const std::string& culprit);
  /// The first of each group takes the places and the causes of the others.
  void join(std::vector<reports::Finding>& findings) const;

 private:
  const CheckContext& context_;
  std::map<std::string, std::string> by_cause_;
};

}  // namespace ambilint::peg
