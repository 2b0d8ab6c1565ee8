// The terminals of a Lark grammar: a token for each that a rule uses, and a pattern that matches as Python's would.
#pragma once

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/lark/imports.h"

namespace ambilint::lark {

class Terminals {
 public:
  Terminals(Definitions& definitions, GrammarBuilder& builder);

  TokenId named(const std::string& global_name, SourceRange use);
  /// A literal that is the whole of a named terminal is that terminal.
  TokenId literal(const Expr& use);
  /// Lark's name for a literal breaks ties in its lexer, and hangs on the order in which it comes upon them.
  void name_literals(const Definitions::Entry& rule);

  /// Adds what is ignored, and checks the main file's unused terminals too.
  [[nodiscard]] LexicalRules finish() &&;

 private:
  struct Width {
    std::uint64_t most = 0;
    std::uint64_t least = 0;
    auto operator<=>(const Width&) const = default;
  };

  struct Pattern {
    Expr expr;
    Spelling spelling;
  };
  /// What orders a lexical rule, besides its priority and width.
  struct Rank {
    std::uint64_t length = 0;
    std::string name;  ///< as Lark calls it
  };

  void add_rule(LexicalRule rule, const Spelling& spelling, std::string name_in_lark);
  const std::string& name_for(const Literal& literal);
  [[nodiscard]] std::string new_name(const Literal& literal);
  void add_ignored(const Expr& written, std::size_t number);
  void rank_rules();
  std::uint32_t fragment(const std::string& global_name, std::size_t depth);
  Pattern pattern(const Expr& written, ScopeId scope, std::size_t depth);
  [[nodiscard]] Pattern widest_first(std::vector<Pattern> options, SourceRange range) const;
  [[nodiscard]] Pattern joined(std::vector<Pattern> parts, SourceRange range) const;
  [[nodiscard]] Width width(const Expr& pattern) const;

  Definitions& definitions_;
  GrammarBuilder& builder_;
  LexicalRules lexical_{.skips_white_space = false, .contextual = true};
  std::vector<Rank> ranks_;                           ///< of each lexical rule
  std::map<std::string, std::string> literal_names_;  ///< by a literal's key, the terminal that is just that
  std::map<std::string, std::string> names_in_lark_;  ///< by key, of the other literals
  std::set<std::string> made_names_;
  std::map<std::string, std::uint32_t> fragment_ids_;  ///< none while it is being built
  std::vector<Width> fragment_widths_;
  std::vector<Spelling> fragment_spellings_;
  std::uint32_t anonymous_ = 0;
};

}  // namespace ambilint::lark
