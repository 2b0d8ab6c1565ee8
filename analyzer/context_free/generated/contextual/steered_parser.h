// Lark's LALR parser with its contextual lexer: of the terminals on which the current state has an action, the first
// that matches is taken, however short.
#pragma once

#include "analyzer/context_free/generated/contextual/cutter.h"
#include "analyzer/context_free/generated/lr/machine.h"

namespace ambilint {

class SteeredLexer {
 public:
  struct Run {
    Cut cut;  ///< with the piece that the parser refused, if there was one
    LrMachine::Step end = LrMachine::Step::Rejected;
    /// What was taken at each offset, skipped text too.
    std::vector<std::pair<std::uint32_t, lexing::PatternId>> taken;
  };

  explicit SteeredLexer(Cutter& cutter) : cutter_(cutter), machine_(cutter.workbench().language()) {}

  [[nodiscard]] LrMachine& machine() { return machine_; }
  /// What it takes at `offset` in the machine's current state.
  [[nodiscard]] std::optional<lexing::LonePatterns::Found> next(std::string_view text, std::uint32_t offset);
  [[nodiscard]] Run run(std::string_view text, std::uint32_t entry, Budget& budget);

 private:
  [[nodiscard]] bool is_tried(lexing::PatternId pattern) const;
  /// The patterns that give way to this keyword.
  const std::vector<lexing::PatternId>& hosts_of(lexing::PatternId keyword);

  Cutter& cutter_;
  LrMachine machine_;
  std::map<lexing::PatternId, std::vector<lexing::PatternId>> hosts_;
};

/// The pattern that `run` took where `cut` first has another piece, and the place of that piece.
struct Theft {
  lexing::PatternId thief;
  std::uint32_t place;
};
[[nodiscard]] std::optional<Theft> first_theft(const SteeredLexer::Run& run, const Cut& cut);

/// Null if Lark would build none.
[[nodiscard]] std::unique_ptr<GeneratedParser> make_steered_parser(Workbench& workbench);

}  // namespace ambilint
