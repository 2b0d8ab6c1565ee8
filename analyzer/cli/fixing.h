// What `--fix` and `--diff` do to the files of a run.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analyzer/cli/discovery.h"

namespace ambilint::cli {

class Fixes {
 public:
  /// Mends one grammar, on top of the fixes so far, since grammars may share a file.
  void mend_grammar(const Job& job, AnalysisRequest request);

  /// `overlay` with the edited files in it.
  [[nodiscard]] Overlay over(const Overlay& overlay) const;
  [[nodiscard]] std::string patch(bool for_terminal) const;
  /// Writes each edited file but those in `unsaved`, unless it has changed since it was read.
  void write(const Overlay& unsaved, std::vector<reports::Failure>& failures) const;
  void log(std::string_view verb) const;
  [[nodiscard]] bool empty() const { return findings_.empty(); }

 private:
  struct EditedFile {
    std::string path;
    std::string before;
    std::string after;
  };
  std::map<std::string, EditedFile> files_;  ///< by identity
  std::vector<reports::Finding> findings_;
};

}  // namespace ambilint::cli
