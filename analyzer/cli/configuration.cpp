#include "analyzer/cli/configuration.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "analyzer/cli/log.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"

namespace ambilint::cli {
namespace {

class ConfigurationReader {
 public:
  explicit ConfigurationReader(const std::string& folder)
      : folder_(folder), path_(relative_path(joined(folder, kConfigurationName), absolute_path("."))) {}

  [[nodiscard]] Configuration read() const {
    log_step("using " + path_);
    toml::table root;
    try {
      root = toml::parse(read_bytes(path_, kMaxFileBytes));
    } catch (const toml::parse_error& error) {
      fail(error.source(), error.description());
    }
    Configuration configuration = {.folder = folder_, .assignments = assignments(root, {"exclude", "grammar"}, false)};
    if (const toml::node* exclude = root.get("exclude")) {
      for (const std::string& glob : strings(*exclude, "exclude")) configuration.exclude.add(glob);
    }
    if (const toml::node* tables = root.get("grammar")) {
      if (!tables->is_array_of_tables()) fail(tables->source(), "write `[[grammar]]`, once for each group of files");
      for (const toml::node& table : *tables->as_array())
        configuration.tables.push_back(grammar_table(*table.as_table()));
    }
    return configuration;
  }

 private:
  [[noreturn]] void fail(const toml::source_region& place, std::string_view message) const {
    throw JobError(fmt::format("{}:{}:{}: {}", path_, place.begin.line, place.begin.column, message));
  }

  [[nodiscard]] GrammarTable grammar_table(const toml::table& keys) const {
    GrammarTable table = {.assignments = assignments(keys, {"files"}, true),
                          .composes = keys["compose"].value_or(false)};
    if (const toml::node* files = keys.get("files")) table.globs = strings(*files, "files");
    if (table.globs.empty()) fail(keys.source(), "a `[[grammar]]` table needs `files`, a list of patterns");
    for (const std::string& glob : table.globs) table.files.add(glob);
    return table;
  }

  [[nodiscard]] std::vector<Assignment> assignments(const toml::table& keys, std::vector<std::string_view> known,
                                                    bool is_grammar_table) const {
    std::vector<Assignment> assignments;
    for (const Option* option : options_of("check")) {
      known.push_back(option->name);
      const toml::node* node = keys.get(option->name);
      if (node == nullptr) continue;
      if (is_grammar_table && option->scope == Option::Scope::Run) {
        fail(node->source(),
             fmt::format("`{}` holds for a whole run; set it above the first `[[grammar]]`", option->name));
      }
      const Values given = values(*node, *option);
      try {
        assignments.push_back(assign(*option, given));
      } catch (const JobError& error) {
        fail(node->source(), fmt::format("{}: {}", option->name, error.what()));
      }
    }
    for (const auto& [key, node] : keys) {
      if (std::ranges::count(known, key.str()) > 0) continue;
      const std::string hint =
          key == "exclude" ? "; set it above the first `[[grammar]]`" : suggestion(key.str(), known);
      fail(key.source(), fmt::format("unknown key `{}`{}", key.str(), hint));
    }
    return assignments;
  }

  [[nodiscard]] Values values(const toml::node& node, const Option& option) const {
    const auto expect = [&](bool holds, std::string_view what) {
      if (!holds) fail(node.source(), fmt::format("`{}` takes {}", option.name, what));
    };
    switch (option.kind) {
      case Option::Kind::Flag:
        expect(node.is_boolean(), "true or false");
        return {node.value_or(false) ? "true" : "false"};
      case Option::Kind::Number:
        expect(node.is_number(), "a number");
        return {fmt::format("{}", node.value_or(0.0))};
      case Option::Kind::Value:
        expect(node.is_string(), "a string");
        return {node.as_string()->get()};
      case Option::Kind::Path:
        expect(node.is_string() && !node.as_string()->get().empty(), "a path");
        return {relative_path(joined(folder_, node.as_string()->get()), absolute_path("."))};
      default:
        return strings(node, option.name);
    }
  }

  [[nodiscard]] Values strings(const toml::node& node, std::string_view key) const {
    if (node.is_string()) return {node.as_string()->get()};
    const toml::array* array = node.as_array();
    if (array == nullptr || !(array->empty() || array->is_homogeneous(toml::node_type::string))) {
      fail(node.source(), fmt::format("`{}` takes a list of strings", key));
    }
    Values strings;
    for (const toml::node& item : *array) strings.push_back(item.as_string()->get());
    return strings;
  }

  std::string folder_;
  std::string path_;
};

}  // namespace

bool Configuration::excludes(const std::string& path, bool is_folder) const {
  return !folder.empty() && exclude.covers(relative_path(path, folder), is_folder);
}

bool Configuration::lists(const GrammarTable& table, const std::string& path) const {
  return table.files.covers(relative_path(path, folder), false);
}

Settings Configuration::settings_for(const std::string& path, const std::vector<Assignment>& flags,
                                     const GrammarTable* composition) const {
  Settings settings;
  cli::apply(assignments, settings);
  for (const GrammarTable& table : tables) {
    if (table.composes ? &table == composition : lists(table, path)) cli::apply(table.assignments, settings);
  }
  cli::apply(flags, settings);
  return settings;
}

const Configuration& Configurations::in_folder(const std::string& folder) {
  const std::string absolute = absolute_path(folder);
  const Configuration*& known = by_folder_[absolute];
  if (known == nullptr) {
    const std::string own = nearest_folder_with(kConfigurationName, absolute).value_or("");
    if (!own.empty() && !by_own_folder_.contains(own)) by_own_folder_[own] = ConfigurationReader(own).read();
    known = &by_own_folder_[own];
  }
  return *known;
}

const Configuration& Configurations::for_file(const std::string& path) {
  return in_folder(folder_of(absolute_path(path)));
}

}  // namespace ambilint::cli
