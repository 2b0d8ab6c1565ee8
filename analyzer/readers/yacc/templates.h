// Rules with parameters, and the suffixes `?`, `*` and `+`, written out as Lrama writes them.
#pragma once

#include <set>

#include "analyzer/readers/yacc/yacc_file.h"

namespace ambilint::yacc {

/// `symbol` as the argument of `option`, `list` or `nonempty_list`, for each suffix that follows.
[[nodiscard]] Symbol with_suffixes(Symbol symbol, Scanner& in, Scanner::Nested& nested);

class Templates {
 public:
  /// Has Lrama's standard library.
  Templates();

  /// The arguments of `head` are its parameters.
  void define(const Symbol& head, std::vector<Alternative> alternatives);
  /// Gives each use a rule of its own, one for the same arguments. Throws `JobError` if that has no end.
  void expand(YaccFile& file, GrammarBuilder& builder);

 private:
  struct Template {
    std::vector<Symbol> parameters;
    std::vector<Alternative> alternatives;
    bool is_built_in = false;
  };

  void instantiate(Symbol& use, std::vector<Alternative>& added, YaccFile& file, GrammarBuilder& builder);

  std::map<std::pair<std::string, std::size_t>, Template> templates_;  ///< by name and number of parameters
  std::set<std::string> instances_;
};

}  // namespace ambilint::yacc
