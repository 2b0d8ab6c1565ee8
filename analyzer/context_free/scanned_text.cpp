#include "analyzer/context_free/scanned_text.h"

#include <map>

#include "automata/utf8.h"

namespace ambilint {
namespace {

/// A grammar may ask for the end of the input in more than one rule.
constexpr std::size_t kMostEndTokens = 4;

}  // namespace

std::size_t most_end_tokens(const Grammar& grammar) {
  if (may_end_twice(grammar)) return kMostEndTokens;
  return !grammar.over_characters && std::ranges::any_of(grammar.tokens, &Token::end_of_input) ? 1 : 0;
}

ScannedText::ScannedText(Workbench& workbench, std::string_view text, const std::string& path, const Tokenized* cut)
    : workbench_(workbench), text_(text), positions_(path, text) {
  if (workbench.language().grammar.over_characters) {
    read_characters();
  } else {
    read_tokens(cut != nullptr ? *cut : workbench.lexer().tokenize(text));
  }
  for (const auto& [begin, end] : spans_) lexemes_.emplace_back(text.substr(begin, end - begin));
  // Room for end-of-input tokens, which are spelled as nothing.
  lexemes_.resize(lexemes_.size() + kMostEndTokens);
}

void ScannedText::read_tokens(const Tokenized& tokenized) {
  const Language& language = workbench_.language();
  std::vector<Symbol> terminal_of(language.grammar.tokens.size());
  for (Symbol terminal = 1; terminal < language.network.terminals.size(); ++terminal) {
    const TokenId token = language.network.terminals[terminal].token;
    terminal_of[token] = terminal;
    if (language.grammar.tokens[token].end_of_input) end_token_ = terminal;
  }
  error_offset_ = tokenized.error_offset;
  for (const Lexeme& lexeme : tokenized.lexemes) {
    Word& terminals = terminals_.emplace_back();
    for (const TokenId token : lexeme.tokens) terminals.push_back(terminal_of[token]);
    spans_.emplace_back(lexeme.begin, lexeme.end);
  }
}

void ScannedText::read_characters() {
  const Language& language = workbench_.language();
  std::map<char32_t, std::pair<char32_t, Symbol>> ranges_by_last;
  std::vector<std::pair<std::string_view, Symbol>> opaque;
  for (Symbol terminal = 1; terminal < language.network.terminals.size(); ++terminal) {
    const Terminal& entry = language.network.terminals[terminal];
    if (entry.token != kNone) opaque.emplace_back(language.grammar.tokens[entry.token].name, terminal);
    for (const automata::CharRange& range : entry.chars.ranges()) ranges_by_last[range.last] = {range.first, terminal};
  }
  for (std::size_t offset = 0; offset < text_.size();) {
    const std::size_t begin = offset;
    // Text that the grammar only names is written as that name, as examples do.
    const auto named = std::ranges::find_if(opaque, [&](const auto& token) {
      return token.first.size() > 1 && text_.substr(begin).starts_with(token.first);
    });
    if (named != opaque.end()) {
      offset += named->first.size();
      terminals_.push_back({named->second});
    } else {
      const char32_t character = automata::next_utf8(text_, offset);
      const auto range = ranges_by_last.lower_bound(character);
      if (range == ranges_by_last.end() || range->second.first > character) {
        error_offset_ = begin;
        return;
      }
      terminals_.push_back({range->second.second});
    }
    spans_.emplace_back(begin, offset);
  }
}

Input ScannedText::input(std::size_t length) const {
  Input input;
  for (std::size_t at = 0; at < length; ++at) {
    input.symbols.push_back(at < size() ? terminals_[at].front() : end_token_);
    if (at >= size() || terminals_[at].size() == 1) continue;
    input.alternatives.resize(length);
    input.alternatives[at].assign(terminals_[at].begin() + 1, terminals_[at].end());
  }
  return input;
}

Symbol ScannedText::terminal_at(std::size_t position) const {
  if (position < size()) return terminals_[position].size() == 1 ? terminals_[position].front() : kNone;
  return end_token_ != kNone ? kNone : kEndOfInput;
}

std::pair<std::uint32_t, std::uint32_t> ScannedText::offsets(std::size_t begin, std::size_t end) const {
  const std::uint32_t first = begin < size() ? spans_[begin].first : error_offset_.value_or(text_.size());
  return {first, begin < std::min(end, size()) ? spans_[std::min(end, size()) - 1].second : first};
}

std::string ScannedText::text(std::size_t begin, std::size_t end) const {
  const auto [first, last] = offsets(begin, end);
  return std::string(text_.substr(first, last - first));
}

reports::Location ScannedText::locate(std::size_t begin, std::size_t end) const {
  const auto [first, last] = offsets(begin, end);
  return positions_.locate(first, last);
}

std::string ScannedText::describe(std::size_t position) const {
  if (position < size()) return "`" + lexemes_[position] + "`";
  if (!error_offset_) return "end of the input";
  std::size_t offset = *error_offset_;
  return "character " + automata::CharSet::of(automata::next_utf8(text_, offset)).describe();
}

std::optional<std::string> ScannedText::respell(const Derivation& tree, const Placements::Written& written) {
  std::optional<WrittenText> generic = workbench_.write(written.word);
  if (!generic) return std::nullopt;
  const Derivation plain = without_groupings(tree, workbench_.language().network);
  for (std::uint32_t node = 0; node < plain.nodes.size(); ++node) {
    if (plain[node].is_leaf()) generic->lexemes[written.tree[node].begin] = lexemes_[plain[node].begin];
  }
  const bool characters = workbench_.language().grammar.over_characters;
  std::erase(generic->lexemes, "");
  std::string own;
  for (const std::string& lexeme : generic->lexemes) own += (own.empty() || characters ? "" : " ") + lexeme;
  if (characters) return own;
  const Tokenized again = workbench_.lexer().tokenize(own);
  return !again.error_offset && again.lexemes.size() == generic->lexemes.size() ? own : generic->text;
}

}  // namespace ambilint
