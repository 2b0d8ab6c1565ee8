// Finds a text for a string of tokens, by a depth-first search that reads back what it writes.
//
// For each token it chooses a separator, a route (the hidden matches that lead to a mode, then a rule that makes the
// token there) and lexemes for the route. The first choice nearly always holds.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "analyzer/lexing/token_reader.h"

namespace ambilint::lexing {

class TextWriter {
 public:
  explicit TextWriter(TokenReader& reader);

  /// The text, and in `lexemes` each token's part of it. Names and numbers differ from one another where
  /// they can. Throws as `PatternMatcher` does.
  std::optional<std::string> write(std::span<const TokenId> tokens, std::vector<std::string>& lexemes);

 private:
  /// One way to write a token, from some stack of modes.
  struct Spelling {
    std::string text;
    ModeStack modes_after;
  };
  struct Choice;

  const std::vector<std::string>& lexemes_of(PatternId pattern);
  const std::vector<std::string>& separators(ModeId mode);
  const std::vector<Spelling>& spellings(ModeStack modes, TokenId token);
  void add_spellings(std::span<const PatternId> route, ModeStack modes_after, std::vector<Spelling>& spellings);
  bool advance(Choice& choice, std::string& text);
  bool confirm(std::vector<Choice>& choices, std::string_view text, automata::Budget& budget);
  std::optional<std::string> write_plainly(std::span<const TokenId> tokens, std::vector<std::string>& lexemes);
  const std::vector<std::string>& namesakes(TokenId token, const std::string& lexeme);
  bool reads_back(std::string_view text, std::span<const TokenId> tokens, std::vector<std::string>& lexemes);

  TokenReader& reader_;
  std::map<TokenId, std::vector<PatternId>> producers_;  ///< under `kNone`, what is hidden from the parser
  std::map<PatternId, std::vector<std::string>> lexemes_;
  std::map<ModeId, std::vector<std::string>> separators_;
  std::map<std::pair<ModeStack, TokenId>, std::vector<Spelling>> spellings_;
  std::map<std::pair<TokenId, std::string>, std::vector<std::string>> namesakes_;
};

}  // namespace ambilint::lexing
