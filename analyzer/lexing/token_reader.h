// Reads the next token of a text, passing over what is skipped and following the lexer's modes.
#pragma once

#include <map>
#include <optional>

#include "analyzer/lexing/pattern_matcher.h"
#include "analyzer/lexing/token_contexts.h"

namespace ambilint::lexing {

/// A mode and the stack under it. Stack 0 is the first mode alone.
using ModeStack = std::uint32_t;

struct Cursor {
  std::uint32_t offset = 0;
  ModeStack modes = 0;
  ContextId context = kNone;
};

struct TokenRead {
  /// `Unfinished`: the text ends after a part that waits for `more`. ANTLR drops that part without a word.
  enum class Outcome { Token, EndOfText, Unfinished, Error } outcome = Outcome::Error;
  std::vector<TokenId> tokens;
  std::uint32_t begin = 0;  ///< of the token or the error
  Cursor next;
  bool open = false;  ///< as in `Match`
  bool doubtful = false;
};

/// Its patterns are the names of tokens, then the grammar's rules, then white space. Throws as `PatternMatcher` does.
class TokenReader {
 public:
  explicit TokenReader(const Grammar& grammar);

  [[nodiscard]] Cursor beginning() const { return {.context = contexts_ ? contexts_->start() : kNone}; }
  TokenRead read(std::string_view text, Cursor at, DeadEnds* dead_ends = nullptr);

  PatternMatcher& matcher() { return matcher_; }
  [[nodiscard]] bool is_contextual() const { return lexical_.contextual; }
  [[nodiscard]] bool is_name(PatternId pattern) const { return pattern < names_.size(); }
  [[nodiscard]] ModeId mode_of(ModeStack modes) const { return stacks_[modes][0]; }
  [[nodiscard]] bool is_tried_in(PatternId pattern, ModeId mode) const {
    return is_name(pattern) || matcher_.rule(pattern).mode == mode;
  }
  StateId start_state(ModeId mode, ContextId context = kNone);
  /// None if it pops an empty stack.
  ModeStack modes_after(ModeStack modes, PatternId pattern);
  ContextId context_after(ContextId context, std::span<const TokenId> tokens) {
    return contexts_ ? contexts_->after(context, tokens) : kNone;
  }

 private:
  [[nodiscard]] std::vector<const LexicalRule*> all_rules() const;
  [[nodiscard]] std::span<const PatternMatcher::Acceptance> winners(StateId state) const;
  Match match_at(std::string_view text, Cursor& at, DeadEnds* dead_ends);

  const LexicalRules& lexical_;
  std::vector<LexicalRule> names_;
  LexicalRule white_space_;
  PatternMatcher matcher_;
  std::optional<TokenContexts> contexts_;
  automata::TupleInterner<2> stacks_;
  std::map<std::pair<ModeId, ContextId>, StateId> start_states_;
};

}  // namespace ambilint::lexing
