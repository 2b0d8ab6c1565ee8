// What a grammar's parser does with a text, for callers that run thousands of them.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

struct TextRun {
  struct Reading {
    Derivation tree;
    std::vector<std::string> lexemes;
  };

  ParserRun::Outcome outcome = ParserRun::Outcome::Unknown;
  std::vector<Reading> readings;  ///< the generated parser's one, or else all; none if they are too many
  std::uint32_t error_offset = 0;
  std::optional<reports::Related> cause;  ///< of a rejection, if a declaration or a conflict is to blame
};

class TextRunner {
 public:
  /// `language` can parse, and has its table if its generator builds one.
  TextRunner(const CheckContext& context, const Language& language);

  [[nodiscard]] Workbench& workbench() { return workbench_; }
  /// `cause` is sought only if `explains` is set.
  [[nodiscard]] TextRun run(std::string_view text, std::uint32_t entry, bool explains, Budget& budget);

 private:
  void run_cut(std::string_view text, const Tokenized* cut, std::uint32_t entry, bool explains, Budget& budget,
               TextRun& result);
  void ask_generated(const Input& input, std::string_view text, std::span<const std::string> lexemes,
                     std::uint32_t entry, Budget& budget, TextRun& result);

  CheckContext context_;
  const Language& language_;
  Workbench workbench_;
  std::size_t most_ends_;
};

}  // namespace ambilint
