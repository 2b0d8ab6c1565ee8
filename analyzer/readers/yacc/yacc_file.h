// What every Yacc says, in whatever words, and the model of it.
//
// A file is read whole before the model is built: a later declaration may say that two spellings are one token.
#pragma once

#include <map>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint::yacc {

struct Symbol {
  std::string key;  ///< the same for every spelling of one character, but not of one string
  std::string_view spelling;
  SourceRange range;
  std::vector<Symbol> arguments;    ///< of a rule with parameters
  std::vector<Declaration> counts;  ///< of an action in the middle: each `%expect` that stands before it

  [[nodiscard]] bool quoted() const { return key.starts_with('\'') || key.starts_with('"'); }
};

struct Alternative {
  Symbol rule;
  std::vector<Symbol> symbols;  ///< one without a key is an action in the middle
  std::optional<Symbol> precedence;
  bool yields_to_shifts = false;  ///< it has the lowest precedence of all
  SourceRange range;
  std::vector<SourceRange> predicates;
  std::vector<Declaration> declarations;  ///< without their subject
};

/// The token whose precedence an alternative has, unless it names one.
enum class DecidingToken { None, Last, FirstRanked };

struct YaccFile {
  std::vector<Symbol> declared;                ///< every mention that makes a symbol a token
  std::map<std::string, std::string> aliases;  ///< to the key of the token
  std::vector<std::pair<Symbol, LrPrecedence>> precedences;
  std::vector<std::string> ends;
  std::vector<Symbol> starts;
  std::vector<Symbol> rule_names;
  std::vector<Alternative> alternatives;
  Generator generator{.name = "Bison", .method = Generator::Method::Lr};
  DecidingToken deciding = DecidingToken::Last;
  bool undefined_names_are_tokens = false;

  void rank(const Symbol& token, LrPrecedence level) {
    declared.push_back(token);
    precedences.emplace_back(token, LrPrecedence{level.level, level.associativity, token.range});
  }
};

[[nodiscard]] bool is_count(const Declaration& declaration);

/// `builder` has the file's findings and comments so far.
[[nodiscard]] ReadResult model_of(YaccFile file, GrammarBuilder builder);

}  // namespace ambilint::yacc
