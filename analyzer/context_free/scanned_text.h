// A user's text as the terminals of a network, and the way back from positions to that text.
#pragma once

#include "analyzer/context_free/parser/workbench.h"
#include "analyzer/context_free/resolvability/placement.h"
#include "analyzer/source/source.h"

namespace ambilint {

/// How many of its own tokens for the end of the input are worth offering to a grammar.
[[nodiscard]] std::size_t most_end_tokens(const Grammar& grammar);

class ScannedText {
 public:
  /// Without a `cut`, the grammar's lexer makes one.
  ScannedText(Workbench& workbench, std::string_view text, const std::string& path, const Tokenized* cut = nullptr);

  /// The terminals read, which are all there are if `is_whole`.
  [[nodiscard]] std::size_t size() const { return terminals_.size(); }
  [[nodiscard]] bool is_whole() const { return !error_offset_; }
  [[nodiscard]] std::uint32_t offset_of(std::size_t position) const { return offsets(position, position).first; }
  /// The first `length` terminals; past the text they are the grammar's own token for the end of the input.
  [[nodiscard]] Input input(std::size_t length) const;
  [[nodiscard]] Symbol terminal_at(std::size_t position) const;
  [[nodiscard]] const std::vector<std::string>& lexemes() const { return lexemes_; }

  [[nodiscard]] std::string text(std::size_t begin, std::size_t end) const;
  [[nodiscard]] reports::Location locate(std::size_t begin, std::size_t end) const;
  /// What stands at `position`, for an error message.
  [[nodiscard]] std::string describe(std::size_t position) const;
  /// `tree` of this text with its parentheses moved as in `written`, in the user's own lexemes.
  [[nodiscard]] std::optional<std::string> respell(const Derivation& tree, const Placements::Written& written);

 private:
  void read_tokens(const Tokenized& tokenized);
  void read_characters();
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> offsets(std::size_t begin, std::size_t end) const;

  Workbench& workbench_;
  std::string_view text_;
  TextPositions positions_;
  std::vector<Word> terminals_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> spans_;
  std::vector<std::string> lexemes_;
  std::optional<std::uint32_t> error_offset_;
  Symbol end_token_ = kNone;
};

}  // namespace ambilint
