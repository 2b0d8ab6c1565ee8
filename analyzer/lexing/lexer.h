// Text to tokens and back, for grammars with a token level.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

struct Lexeme {
  std::vector<TokenId> tokens;  ///< what it may be, best first: more than one only under a contextual lexer
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct Tokenized {
  std::vector<Lexeme> lexemes;  ///< without end-of-input tokens
  std::optional<std::uint32_t> error_offset;
};

struct WrittenText {
  std::string text;
  std::vector<std::string> lexemes;  ///< one for each token asked for
};

/// Builds what it needs on first use, so one is cheap to make and is for one thread.
class Lexer {
 public:
  explicit Lexer(const Grammar& grammar);
  ~Lexer();

  /// Throws `JobError` if the patterns outgrow their budget.
  [[nodiscard]] Tokenized tokenize(std::string_view text);

  /// Short, readable text that `tokenize` reads back as `tokens`; nothing if none was found.
  [[nodiscard]] std::optional<WrittenText> write(std::span<const TokenId> tokens);

 private:
  struct Tables;
  Tables& tables();

  const Grammar& grammar_;
  std::unique_ptr<Tables> tables_;
};

}  // namespace ambilint
