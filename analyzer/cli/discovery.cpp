#include "analyzer/cli/discovery.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <tuple>

#include "analyzer/cli/log.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/walk.h"

namespace ambilint::cli {
namespace {

/// Other languages use these extensions too.
bool may_be_another_language(std::string path) {
  for (char& letter : path) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return path.ends_with(".y") || path.ends_with(".yy") || path.ends_with(".bnf");
}

}  // namespace

bool Discovery::is_grammar_file(const std::string& path) {
  const Configuration& configuration = configurations_.for_file(path);
  return has_grammar_extension(path) || std::ranges::any_of(configuration.tables, [&](const GrammarTable& table) {
           const auto names_notation = [](const Assignment& assignment) {
             return assignment.option->name == "notation";
           };
           return std::ranges::any_of(table.assignments, names_notation) && name_of_file(path) != kConfigurationName &&
                  configuration.lists(table, path);
         });
}

Values Discovery::grammar_files_in(const std::string& folder) {
  const auto enters = [&](const std::string& inner) { return !configurations_.for_file(inner).excludes(inner, true); };
  Values files = walk(folder, enters, failures_);
  std::erase_if(files, [&](const std::string& path) {
    return !is_grammar_file(path) || configurations_.for_file(path).excludes(path, false);
  });
  return files;
}

Values Discovery::members_of(const Configuration& configuration, const GrammarTable& table) {
  const auto [known, is_new] = members_.try_emplace(&table);
  Values& members = known->second;
  if (!is_new) return members;
  const Values files = grammar_files_in(relative_path(configuration.folder, absolute_path(".")));
  for (const std::string& glob : table.globs) {
    PathPatterns pattern;
    pattern.add(glob);
    for (const std::string& path : files) {
      if (pattern.covers(relative_path(path, configuration.folder), false) && configuration.lists(table, path) &&
          &configurations_.for_file(path) == &configuration && std::ranges::count(members, path) == 0) {
        members.push_back(path);
      }
    }
  }
  return members;
}

std::vector<Job> Discovery::jobs_with(const std::string& path) {
  const Configuration& configuration = configurations_.for_file(path);
  std::vector<Job> jobs;
  if (std::ranges::any_of(configuration.tables, [&](const GrammarTable& table) {
        return table.composes && configuration.lists(table, path);
      })) {
    std::map<std::string, int> starting_with;
    for (const GrammarTable& table : configuration.tables) {
      Values members = table.composes ? members_of(configuration, table) : Values();
      if (members.empty()) continue;
      const int ordinal = ++starting_with[members.front()];
      if (!configuration.lists(table, path)) continue;
      const auto is_this_file = [&](const std::string& member) { return absolute_path(member) == absolute_path(path); };
      if (std::ranges::none_of(members, is_this_file)) members.push_back(path);  // ignored by Git, or on standard input
      Settings settings = configuration.settings_for(members.front(), flags_, &table);
      jobs.push_back({std::move(members), std::move(settings), ordinal == 1 ? "" : fmt::format("#{}", ordinal)});
    }
  }
  if (jobs.empty()) jobs.push_back({{path}, configuration.settings_for(path, flags_)});
  return jobs;
}

void Discovery::add(const std::string& path, bool found_in_walk, bool asked_for) {
  for (Job& job : jobs_with(path)) {
    if (!added_.insert(identity_of(job.paths.front()) + (job.paths.size() > 1 ? "+" : "") + job.variant).second)
      continue;
    job.settings.found_in_walk = found_in_walk || !asked_for;
    candidates_.push_back({.job = std::move(job), .found_in_walk = found_in_walk, .asked_for = asked_for});
  }
}

Values Discovery::files_named_by(const Values& paths, const Settings& run, std::set<std::string>& found_in_walk) {
  Values files;
  for (const std::string& path : paths) {
    const bool is_configuration = name_of_file(path) == kConfigurationName && path_exists(path);
    const bool is_excluded =
        (run.force_exclude || run.changed) && configurations_.for_file(path).excludes(path, is_folder(path));
    if (is_excluded) {
      log_step(path + " is excluded");
    } else if (is_configuration || (is_folder(path) && !overlay_.contains(path))) {
      const std::string folder = is_configuration ? folder_of(path) : path;
      for (const std::string& file : grammar_files_in(folder.empty() ? "." : folder)) {
        files.push_back(file);
        found_in_walk.insert(file);
      }
    } else {
      files.push_back(path);
    }
  }
  if (!run.changed) {
    for (const std::string& path : paths) found_in_walk.erase(path);
  }
  return files;
}

/// Reads each candidate, to learn which files it uses. One that cannot be read fails again when it is checked.
void Discovery::survey(const Workers& workers) {
  Values names;
  for (const Candidate& candidate : candidates_) names.push_back(candidate.job.paths.front());
  std::ignore = workers.for_each("reading", names, [&](std::size_t index) {
    Candidate& candidate = candidates_[index];
    for (const std::string& path : candidate.job.paths) candidate.files_read.insert(identity_of(path));
    const auto can_be_read_twice = [&](const std::string& path) {
      return overlay_.contains(path) || Sources().exists(path);
    };
    if (!std::ranges::all_of(candidate.job.paths, can_be_read_twice)) return;
    Sources sources(overlay_);
    const ReadResult read = read_grammar({candidate.job.paths, candidate.job.settings.notation}, sources);
    candidate.foreign = read.foreign;
    candidate.other_dialect = read.other_dialect;
    std::vector<bool> has_rules(sources.size());
    for (const Production& production : read.grammar.productions) has_rules[production.range.file] = true;
    for (FileId id = 0; id < sources.size(); ++id) {
      if (sources.is_built_in(id)) continue;
      const std::string identity = identity_of(sources.file(id).path);
      candidate.files_read.insert(identity);
      if (has_rules[id]) candidate.files_with_rules.insert(identity);
    }
  });
}

bool Discovery::is_part_of_another(const Candidate& candidate) const {
  if (candidate.job.paths.size() > 1) return false;
  const std::string identity = identity_of(candidate.job.paths.front());
  return std::ranges::any_of(candidates_, [&](const Candidate& other) {
    if (&other == &candidate || !other.files_read.contains(identity)) return false;
    // One that only lends its tokens would never have its rules checked.
    const bool only_lends = candidate.files_with_rules.contains(identity) && !other.files_with_rules.contains(identity);
    if (only_lends && other.job.paths.size() == 1) return false;
    const std::string other_identity = identity_of(other.job.paths.front());
    if (other.job.paths.size() > 1 || !candidate.files_read.contains(other_identity)) return true;
    // They use each other, and one must stand for both: a parser rather than its lexer, else the first by name.
    const auto rank = [](const std::string& path) { return std::pair(path.ends_with("Lexer.g4"), path); };
    return rank(other_identity) < rank(identity);
  });
}

std::vector<Job> Discovery::jobs(const Values& paths, const Settings& run, const Workers& workers) {
  std::set<std::string> found_in_walk;
  const Values files = files_named_by(paths, run, found_in_walk);
  if (run.compose && !files.empty())
    return {{files, configurations_.for_file(files.front()).settings_for(files.front(), flags_)}};

  std::set<std::string> changed;
  for (const std::string& path : files) {
    if (!run.changed || is_grammar_file(path) || !run.notation.empty())
      add(path, run.changed || found_in_walk.contains(path), true);
  }
  if (run.changed) {
    for (const std::string& path : paths) changed.insert(identity_of(path));
    for (const std::string& path : files) changed.insert(identity_of(path));
    for (const std::string& path : grammar_files_in(".")) add(path, true, false);
  }
  if (candidates_.size() > 1 || std::ranges::any_of(candidates_, &Candidate::found_in_walk)) survey(workers);

  std::vector<Job> jobs;
  for (const Candidate& candidate : candidates_) {
    const Job& job = candidate.job;
    const auto is_changed = [&](const std::string& identity) { return changed.contains(identity); };
    const bool baseline_changed = !job.settings.baseline.empty() && is_changed(identity_of(job.settings.baseline));
    if (!candidate.asked_for && !baseline_changed && std::ranges::none_of(candidate.files_read, is_changed)) continue;
    if (is_part_of_another(candidate)) {
      log_step(job.paths.front() + " is checked as part of a grammar that uses it");
    } else if (candidate.found_in_walk && !candidate.other_dialect.empty()) {
      log_note(fmt::format("note: skipped {}, a grammar for {}, which ambilint does not read", job.paths.front(),
                           candidate.other_dialect));
    } else if (candidate.found_in_walk && candidate.foreign && may_be_another_language(job.paths.front())) {
      log_note(fmt::format("note: skipped {}, which is in no notation that ambilint reads", job.paths.front()));
    } else {
      jobs.push_back(job);
    }
  }
  // Hooks pass their files shuffled.
  if (run.changed) std::ranges::stable_sort(jobs, {}, &Job::paths);
  return jobs;
}

}  // namespace ambilint::cli
