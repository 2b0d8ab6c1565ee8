// From the paths given to the grammars to check. A file that another imports is part of that one and no grammar of its
// own, and the files of a `[[grammar]]` table that composes are one grammar.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "analyzer/cli/configuration.h"
#include "analyzer/cli/workers.h"
#include "reports/render.h"

namespace ambilint::cli {

struct Job {
  Values paths;  ///< the first names the grammar
  Settings settings;
  std::string variant;  ///< tells apart the compositions that start with one file; else empty
};

class Discovery {
 public:
  /// `overlay` holds standard input, if it was read. All must outlive this.
  Discovery(Configurations& configurations, const std::vector<Assignment>& flags, const Overlay& overlay)
      : configurations_(configurations), flags_(flags), overlay_(overlay) {}

  /// The grammars at or under `paths`, in that order.
  [[nodiscard]] std::vector<Job> jobs(const Values& paths, const Settings& run, const Workers& workers);
  /// The grammars that the configuration composes with the file at `path`, or else that file alone.
  [[nodiscard]] std::vector<Job> jobs_with(const std::string& path);
  [[nodiscard]] const std::vector<reports::Failure>& failures() const { return failures_; }

 private:
  struct Candidate {
    Job job;
    bool found_in_walk = false;
    bool asked_for = true;  ///< else it is checked only if it uses a changed file
    bool foreign = false;
    std::string other_dialect;
    std::set<std::string> files_read;        ///< by identity
    std::set<std::string> files_with_rules;  ///< those of them that the grammar has a rule from
  };

  void add(const std::string& path, bool found_in_walk, bool asked_for);
  [[nodiscard]] Values grammar_files_in(const std::string& folder);
  [[nodiscard]] Values members_of(const Configuration& configuration, const GrammarTable& table);
  [[nodiscard]] bool is_grammar_file(const std::string& path);
  [[nodiscard]] Values files_named_by(const Values& paths, const Settings& run, std::set<std::string>& found_in_walk);
  void survey(const Workers& workers);
  [[nodiscard]] bool is_part_of_another(const Candidate& candidate) const;

  Configurations& configurations_;
  const std::vector<Assignment>& flags_;
  const Overlay& overlay_;
  std::vector<Candidate> candidates_;
  std::set<std::string> added_;
  std::map<const GrammarTable*, Values> members_;
  std::vector<reports::Failure> failures_;
};

}  // namespace ambilint::cli
