#include "analyzer/readers/lark/imports.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/source/source.h"

namespace ambilint::lark {
namespace {

/// The terminals of Lark's `common` library, with the meanings that its documentation gives them.
constexpr std::string_view kCommon = R"lark(DIGIT: /[0-9]/
HEXDIGIT: /[0-9A-Fa-f]/
INT: /[0-9]+/
SIGNED_INT: /[-+]?/ INT
DECIMAL: /(?:[0-9]+\.[0-9]*|\.[0-9]+)/
_EXP: /[Ee]/ SIGNED_INT
FLOAT: /(?:[0-9]+(?=[Ee][-+]?[0-9])|[0-9]+\.[0-9]*|\.[0-9]+)/ _EXP?
SIGNED_FLOAT: /[-+]?/ FLOAT
NUMBER: /(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)/ _EXP?
SIGNED_NUMBER: /[-+]?/ NUMBER
_STRING_INNER: /.*?/
_STRING_ESC_INNER: /(?:\\.|[^\\\n])*?/
ESCAPED_STRING: /"(?:\\.|[^"\\\n])*"/
LCASE_LETTER: /[a-z]/
UCASE_LETTER: /[A-Z]/
LETTER: /[A-Za-z]/
WORD: /[A-Za-z]+/
CNAME: /[A-Za-z_][A-Za-z_0-9]*/
WS_INLINE: /[\t ]+/
WS: /[\t\n\f\r ]+/
CR: /\r/
LF: /\n/
NEWLINE: /(?:\r?\n)+/
SH_COMMENT: /#.*/
CPP_COMMENT: /\/\/.*/
SQL_COMMENT: /--.*/
C_COMMENT: /\/\*.*?\*\//s
)lark";

constexpr std::string_view kUnicode = R"lark(WS_INLINE: /[\t \xA0]+/
WS: /[\t\n\f\r \xA0]+/
)lark";

constexpr std::size_t kMostDefinitions = 1'000'000;

}  // namespace

Definitions::Definitions(std::span<const FileId> files, Sources& sources, GrammarBuilder& builder)
    : sources_(sources), builder_(builder) {
  for (const FileId file : files) {
    scopes_[0].file = file;
    load(file, 0);
    for (const Expr& ignored : files_[file].ignored) ignored_.push_back(&ignored);
  }
}

std::string Definitions::global_name(std::string_view name, ScopeId scope) const {
  std::string global(name);
  for (; scope != 0; scope = scopes_[scope].importer) {
    const auto local = scopes_[scope].local_names.find(global);
    global = local != scopes_[scope].local_names.end() ? local->second : scopes_[scope].prefix + global;
  }
  return global;
}

const Definitions::Entry* Definitions::find(const std::string& global_name) const {
  const auto found = entries_.find(global_name);
  return found == entries_.end() ? nullptr : &found->second;
}

void Definitions::report_undefined(const std::string& global_name, const Expr& use) {
  if (!undefined_.insert(global_name).second || builder_.lost_text()) return;
  if (known_names_.empty()) known_names_.assign(main_names_.begin(), main_names_.end());
  builder_.undefined_symbol(builder_.referenced_name(use), use.range, reports::Level::Error, known_names_);
}

void Definitions::load(FileId id, ScopeId scope) {
  if (!files_.contains(id)) files_[id] = read_file(builder_, id, literals_);
  const File& file = files_[id];
  // A module is imported once for all the names taken from it, and again for each further name of one thing.
  std::map<std::pair<std::string, std::string>, std::uint32_t> times_imported;
  std::map<std::pair<std::string, std::uint32_t>, std::vector<const Import*>> modules;
  std::set<std::array<std::string, 3>> seen;
  for (const Import& import : file.imports) {
    if (!seen.insert({import.module.text, import.name.text, import.local_name}).second) continue;
    modules[{import.module.text, times_imported[{import.module.text, import.name.text}]++}].push_back(&import);
  }
  for (const auto& [module, imports] : modules) import_module(imports, module.second, id, scope);
  for (const Definition& definition : file.definitions) define(definition, scope);
  if (scope != 0) return;
  for (const Import& import : file.imports) main_names_.push_back(import.local_name);
}

std::optional<FileId> Definitions::find_module(const Import& import, FileId from) {
  const std::string& name = import.module.text;
  const std::string path = sources_.beside(from, name + ".lark");
  const bool built_in = name == "common" || name == "unicode";
  if ((import.relative || !built_in) && sources_.exists(path)) return sources_.load(path);
  if (!built_in) return std::nullopt;
  return sources_.add_built_in(name + ".lark", name == "common" ? kCommon : kUnicode);
}

void Definitions::import_module(std::span<const Import* const> imports, std::uint32_t copy, FileId from,
                                ScopeId importer) {
  const Mention& module = imports[0]->module;
  const auto refuse = [&](std::string message) {
    builder_.invalid_declaration(module.range, std::move(message), module.text);
    builder_.give_up(0);
  };
  const std::optional<FileId> file = find_module(*imports[0], from);
  if (!file) {
    const auto is_terminal = [](const Import* import) { return is_terminal_name(import->name.text); };
    // Lark ships `python.lark`, so its rules are known to exist.
    if (imports[0]->relative || (module.text != "python" && !std::ranges::all_of(imports, is_terminal))) {
      return refuse(fmt::format("there is no `{}.lark` beside this file", module.text));
    }
    for (const Import* import : imports) entries_.try_emplace(global_name(import->local_name, importer));
    return builder_.grammar().unsupported.push_back(
        {.range = module.range,
         .what = fmt::format("an import from `{}`, which is not beside this file", module.text),
         .effect = "examples write its terminals as their names, and nothing is proved, since they may match any text",
         .weakens_proofs = true});
  }
  for (ScopeId outer = importer;; outer = scopes_[outer].importer) {
    if (scopes_[outer].file == *file) return refuse(fmt::format("`{}` imports itself, in a circle", module.text));
    if (outer == 0) break;
  }
  if (scopes_.size() > kMaxNesting || entries_.size() > kMostDefinitions) {
    throw JobError(fmt::format("{} is past the limit of 1,000 imports, or of 1,000,000 definitions in them",
                               sources_.file(from).path));
  }
  Scope scope{importer, *file, module.text + (copy == 0 ? "" : std::to_string(copy + 1)) + "."};
  for (const Import* import : imports) scope.local_names[import->name.text] = import->local_name;
  scopes_.push_back(std::move(scope));
  load(*file, scopes_.size() - 1);
  for (const Import* import : imports) {
    if (!entries_.try_emplace(global_name(import->local_name, importer)).second || builder_.lost_text()) continue;
    builder_.invalid_declaration(import->name.range,
                                 fmt::format("`{}` does not define `{}`", module.text, import->name.text),
                                 import->name.text);
  }
}

void Definitions::define(const Definition& definition, ScopeId scope) {
  using Kind = Definition::Kind;
  const std::string name = global_name(definition.name.text, scope);
  const auto [place, is_new] = entries_.try_emplace(name);
  const bool adds_to_one = definition.kind == Kind::Override || definition.kind == Kind::Extension;
  if (is_new == adds_to_one && !builder_.lost_text()) {
    const std::string_view fault = is_new ? "is not defined before this, so there is nothing to change"
                                          : "is already defined; use `%extend` or `%override`";
    builder_.invalid_declaration(definition.name.range, fmt::format("`{}` {}", definition.name.text, fault), name);
  }
  Entry& entry = place->second;
  if (is_new || definition.kind == Kind::Override) entry = {.head = &definition, .scope = scope};
  if (entry.head == nullptr) return;
  if (definition.kind == Kind::Extension) entry.extensions.push_back(entry.alternatives.size());
  for (const Alternative& alternative : definition.alternatives) entry.alternatives.emplace_back(&alternative, scope);
  if (is_new && scope == 0) main_names_.push_back(name);
}

}  // namespace ambilint::lark
