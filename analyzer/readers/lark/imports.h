// The definitions of a Lark grammar, once `%import`, `%override` and `%extend` have had their effect.
//
// What an imported file defines is known by the name that the importer gave it, or else by a name with the file's as a
// prefix, so that the two files cannot clash.
#pragma once

#include <map>
#include <set>
#include <span>

#include "analyzer/readers/lark/file.h"

namespace ambilint::lark {

/// One import of one file. Scope 0 is the main file.
using ScopeId = std::uint32_t;

class Definitions {
 public:
  struct Entry {
    const Definition* head = nullptr;  ///< absent for a terminal of a library that was not found
    std::vector<std::pair<const Alternative*, ScopeId>> alternatives;
    ScopeId scope = 0;
    std::vector<std::size_t> extensions;  ///< where in `alternatives` each `%extend` begins
  };

  Definitions(std::span<const FileId> files, Sources& sources, GrammarBuilder& builder);

  /// The one name that `name`, written in `scope`, has in the whole grammar.
  [[nodiscard]] std::string global_name(std::string_view name, ScopeId scope) const;
  [[nodiscard]] const Entry* find(const std::string& global_name) const;
  /// Reports each name once.
  void report_undefined(const std::string& global_name, const Expr& use);

  /// What the main file defines or imports by name, in order.
  [[nodiscard]] const std::vector<std::string>& main_names() const { return main_names_; }
  [[nodiscard]] const std::vector<const Expr*>& ignored() const { return ignored_; }
  [[nodiscard]] const Literal& literal(const Expr& use) const { return literals_[use.id]; }

 private:
  struct Scope {
    ScopeId importer = 0;
    FileId file = 0;
    std::string prefix;
    std::map<std::string, std::string, std::less<>> local_names;
  };

  void load(FileId file, ScopeId scope);
  void import_module(std::span<const Import* const> imports, std::uint32_t copy, FileId from, ScopeId importer);
  std::optional<FileId> find_module(const Import& import, FileId from);
  void define(const Definition& definition, ScopeId scope);

  Sources& sources_;
  GrammarBuilder& builder_;
  std::vector<Literal> literals_;
  std::map<FileId, File> files_;
  std::vector<Scope> scopes_{1};
  std::map<std::string, Entry> entries_;
  std::vector<std::string> main_names_;
  std::vector<const Expr*> ignored_;
  std::set<std::string> undefined_;
  std::vector<std::string_view> known_names_;
};

}  // namespace ambilint::lark
