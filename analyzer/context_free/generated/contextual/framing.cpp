#include "analyzer/context_free/generated/contextual/framing.h"

namespace ambilint {

Framing::Framing(Cutter& cutter)
    : cutter_(cutter), patterns_(cutter.workbench().language().network.terminals.size(), kNone) {
  lexing::LonePatterns& patterns = cutter.patterns();
  std::string gap;
  for (lexing::PatternId pattern = 0; pattern < patterns.size(); ++pattern) {
    const Symbol terminal = cutter.terminal_of(pattern);
    if (terminal != kNone) {
      if (patterns_[terminal] == kNone || patterns.is_name(pattern)) patterns_[terminal] = pattern;
    } else if (patterns.match(pattern, " ", 0) == 1) {
      gap = " ";
    } else if (gap.empty()) {
      gap = patterns.example(pattern);
    }
  }
  if (!gap.empty()) gaps_.push_back(gap);
  gaps_.emplace_back();
}

bool Framing::append(const Word& word, std::string_view gap, std::string& text) {
  for (const Symbol terminal : word) {
    if (patterns_[terminal] == kNone) return false;
    const std::string& lexeme = cutter_.patterns().example(patterns_[terminal]);
    if (lexeme.empty()) return false;
    if (!text.empty() && !text.ends_with('\n') && !lexeme.starts_with('\n')) text += gap;
    text += lexeme;
  }
  return true;
}

std::vector<Framing::Framed> Framing::around(const Context& way, std::string_view stretch, Symbol terminal,
                                             Budget& budget) {
  std::vector<Framed> found;
  for (const std::string& gap : gaps_) {
    std::string text;
    if (!append(way.before, gap, text)) break;
    if (!text.empty() && !text.ends_with('\n')) text += gap;
    const auto begin = static_cast<std::uint32_t>(text.size());
    text += stretch;
    const std::optional<Word> rest = cutter_.completion({text, way.entry, {terminal, begin}}, budget);
    if (!rest || !append(*rest, gap, text)) continue;
    if (found.empty() || found[0].text != text) found.push_back({std::move(text), begin});
  }
  return found;
}

}  // namespace ambilint
