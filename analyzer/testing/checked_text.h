// A grammar of any kind from a string, ready to be checked or run.
#pragma once

#include "analyzer/grammar/grammar.h"
#include "analyzer/testing/read_text.h"

namespace ambilint::testing {

class CheckedText {
 public:
  /// Fails the test if `text` does not read.
  explicit CheckedText(const std::string& text, const std::string& name = "test.ebnf",
                       const std::string& grouping = "");

  [[nodiscard]] const Grammar& grammar() const { return read_.result.grammar; }
  [[nodiscard]] reports::FileReport check(const CheckOptions& options = {}) const;
  [[nodiscard]] reports::ParseReport parse(const std::string& input, const CheckOptions& options = {}) const;

 private:
  ReadText read_;
};

/// The property must be there.
[[nodiscard]] reports::Property property_of(const reports::FileReport& report, const std::string& name);
[[nodiscard]] std::vector<reports::Finding> findings_of(const reports::FileReport& report, const std::string& rule);
/// `label(child, …)`, without tokens.
[[nodiscard]] std::string outline(const reports::Tree& tree);

}  // namespace ambilint::testing
