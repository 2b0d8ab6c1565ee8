// One thread's means to run inputs: the parser, and the way between terminals and text.
#pragma once

#include "analyzer/context_free/network/language.h"
#include "analyzer/context_free/parser/derivation.h"
#include "analyzer/context_free/parser/earley.h"
#include "analyzer/context_free/parser/generated_parser.h"
#include "analyzer/lexing/lexing.h"

namespace ambilint {

/// A whole input.
struct Sentence {
  std::uint32_t entry = 0;
  Word word;
};

class Workbench {
 public:
  explicit Workbench(const Language& language);

  [[nodiscard]] const Language& language() const { return language_; }
  [[nodiscard]] EarleyParser& parser() { return parser_; }
  [[nodiscard]] Lexer& lexer() { return lexer_; }
  /// Null if the notation has no tool.
  [[nodiscard]] GeneratedParser* generated() { return generated_.get(); }
  void set_generated(std::unique_ptr<GeneratedParser> parser) { generated_ = std::move(parser); }

  /// Up to `most` distinct trees; nothing if `budget` runs out.
  [[nodiscard]] std::optional<std::vector<Derivation>> trees(const Word& word, const Start& start, std::uint32_t most,
                                                             Budget& budget);
  /// Nothing if there is none, or `budget` runs out.
  [[nodiscard]] std::optional<Derivation> some_tree(const Input& input, const Start& start, Budget& budget);
  /// Two to `most` distinct trees without conditional productions, or none.
  [[nodiscard]] std::vector<Derivation> rival_trees(const Input& input, Start start, std::uint32_t most,
                                                    Budget& budget);
  [[nodiscard]] std::vector<Derivation> rival_trees(const Sentence& sentence, std::uint32_t most, Budget& budget);

  /// Nothing if no text was found that reads as `word`.
  [[nodiscard]] std::optional<WrittenText> write(const Word& word);
  /// As the grammar file names it.
  [[nodiscard]] std::string name_of(Symbol terminal) const;
  /// As reports show it: without groupings and helpers. `lexemes` has the text at each position of the input.
  /// `in_full` keeps the helpers and calls each alternative by its number, for trees that would else look alike.
  [[nodiscard]] reports::Tree show(const Derivation& tree, std::span<const std::string> lexemes,
                                   bool in_full = false) const;
  /// Which of `readings`, which show `trees`, the generated parser built in `run`. A tree that is not among them is
  /// added, or takes the last place if there are `most` already. Nothing if the outcome is not known.
  [[nodiscard]] std::optional<reports::Choice> choice_of(const ParserRun& run, std::span<const Derivation> trees,
                                                         std::span<const std::string> lexemes,
                                                         std::vector<reports::Reading>& readings,
                                                         std::size_t most = SIZE_MAX) const;

 private:
  const Language& language_;
  EarleyParser parser_;
  Lexer lexer_;
  std::unique_ptr<GeneratedParser> generated_;
};

}  // namespace ambilint
