#include "analyzer/lexing/lexer.h"

#include <algorithm>

#include "analyzer/lexing/text_writer.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// A lexer that makes this many empty tokens in a row is in a loop.
constexpr std::uint32_t kMostEmptyTokens = 16;

}  // namespace

struct Lexer::Tables {
  explicit Tables(const Grammar& grammar) : reader(grammar), writer(reader) {}

  lexing::TokenReader reader;
  lexing::TextWriter writer;
};

Lexer::Lexer(const Grammar& grammar) : grammar_(grammar) {}

Lexer::~Lexer() = default;

Lexer::Tables& Lexer::tables() {
  if (!tables_) tables_ = std::make_unique<Tables>(grammar_);
  return *tables_;
}

Tokenized Lexer::tokenize(std::string_view text) {
  using Outcome = lexing::TokenRead::Outcome;
  lexing::TokenReader& reader = tables().reader;
  lexing::DeadEnds dead_ends;
  Tokenized result;
  std::uint32_t empty_tokens = 0;
  for (lexing::Cursor at = reader.beginning();;) {
    lexing::TokenRead read = reader.read(text, at, &dead_ends);
    if (read.outcome == Outcome::EndOfText || read.outcome == Outcome::Unfinished) return result;
    empty_tokens = read.next.offset == at.offset ? empty_tokens + 1 : 0;
    if (read.outcome == Outcome::Error || empty_tokens > kMostEmptyTokens) {
      result.error_offset = read.begin;
      return result;
    }
    at = read.next;
    result.lexemes.push_back({std::move(read.tokens), read.begin, at.offset});
  }
}

std::optional<WrittenText> Lexer::write(std::span<const TokenId> tokens) {
  std::span<const TokenId> spelled = tokens;
  while (!spelled.empty() && grammar_.tokens[spelled.back()].end_of_input) spelled = spelled.first(spelled.size() - 1);
  const auto has_no_text = [&](TokenId id) {
    return grammar_.tokens[id].end_of_input || grammar_.tokens[id].in_no_input;
  };
  if (std::ranges::any_of(spelled, has_no_text)) return std::nullopt;
  try {
    std::vector<std::string> lexemes;
    std::optional<std::string> text = tables().writer.write(spelled, lexemes);
    if (!text) return std::nullopt;
    lexemes.resize(tokens.size());
    return WrittenText{std::move(*text), std::move(lexemes)};
  } catch (const JobError&) {
    return std::nullopt;
  }
}

}  // namespace ambilint
