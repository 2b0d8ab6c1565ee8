// Why `parse` rejects an input, where the lexer is to blame.
#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/generated/lexer/gluings.h"
#include "analyzer/context_free/generated/lexer/longest_match.h"

namespace ambilint::longest_match {
namespace {

constexpr std::size_t kMostCutsTried = 8;

bool is_of_word(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || (byte & 0x80) != 0;
}

}  // namespace

Word terminals_by_token(const Language& language) {
  Word terminals(language.grammar.tokens.size());
  for (Symbol terminal = 0; terminal < language.network.terminals.size(); ++terminal) {
    if (const TokenId token = language.network.terminals[terminal].token; token != kNone) terminals[token] = terminal;
  }
  return terminals;
}

std::pair<Word, bool> cut(Lexer& lexer, const Word& terminals, std::string_view text) {
  const Tokenized tokenized = lexer.tokenize(text);
  Word word;
  word.reserve(tokenized.lexemes.size());
  for (const Lexeme& lexeme : tokenized.lexemes) word.push_back(terminals[lexeme.tokens.front()]);
  return {std::move(word), !tokenized.error_offset};
}

std::optional<reports::Related> cause_of_rejection(const CheckContext& context, Workbench& workbench,
                                                   std::string_view text, std::uint32_t entry, std::uint32_t read) {
  if (!applies_to(context.grammar)) return std::nullopt;
  Lexer& lexer = workbench.lexer();
  const Word terminals = terminals_by_token(workbench.language());
  const std::vector<Lexeme> lexemes = lexer.tokenize(text).lexemes;
  const Word word = cut(lexer, terminals, text).first;
  Start start = Start::of_entry(workbench.language().network, entry);
  start.follow = kNone;
  Budget budget = context.budget(kStepsToBlameLexer);
  const auto is_beginning = [&](Word symbols) {
    const std::size_t size = symbols.size();
    const Chart* chart = workbench.parser().parse({std::move(symbols)}, start, budget);
    return chart != nullptr && chart->read == size;
  };
  Patterns patterns(context.grammar);
  for (const std::uint32_t at : {read, read - 1}) {
    if (at >= lexemes.size()) continue;
    const Lexeme& lexeme = lexemes[at];
    const std::string_view spelled = text.substr(lexeme.begin, lexeme.end - lexeme.begin);
    const std::vector<const LexicalRule*> rules = patterns.matching(spelled, lexeme.tokens.front());
    if (rules.empty()) continue;
    const auto blame = [&](std::string_view instead) {
      return reports::Related{fmt::format("the lexer makes `{}` the token {}, where the parser could go on with {}",
                                          spelled, workbench.name_of(word[at]), instead),
                              context.sources.locate(rules.front()->range)};
    };
    for (std::size_t length = 1; length < std::min(spelled.size(), kMostCutsTried); ++length) {
      if (is_of_word(spelled[length - 1]) && is_of_word(spelled[length])) continue;
      // What is cut off may join the text after it, as the second dot of `1..2` does.
      const std::size_t middle = lexeme.begin + length;
      const std::size_t end = read < lexemes.size() ? lexemes[read].end : text.size();
      auto [front, whole_front] = cut(lexer, terminals, text.substr(0, middle));
      const auto [back, whole_back] = cut(lexer, terminals, text.substr(middle, end - middle));
      if (!whole_front || !whole_back || front.size() <= at || back.empty()) continue;
      front.insert(front.end(), back.begin(), back.end());
      if (is_beginning(std::move(front))) {
        return blame(fmt::format("`{}` and then `{}`", spelled.substr(0, length), text.substr(middle, end - middle)));
      }
    }
    for (const LexicalRule* rule : std::span(rules).subspan(1)) {
      if (at != read || rule->token == kNone) continue;
      Word other(word.begin(), word.begin() + at);
      other.push_back(terminals[rule->token]);
      if (is_beginning(std::move(other)))
        return blame(workbench.name_of(terminals[rule->token]) + ", which matches it too");
    }
  }
  return std::nullopt;
}

}  // namespace ambilint::longest_match
