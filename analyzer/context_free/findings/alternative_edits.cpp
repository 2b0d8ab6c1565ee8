#include "analyzer/context_free/findings/alternative_edits.h"

#include <algorithm>

namespace ambilint {
namespace {

constexpr std::string_view kBlanks = " \t\n";

/// Where the `|` before `alternative` is.
std::optional<std::size_t> bar_before(SourceRange alternative, std::string_view text) {
  const std::size_t bar = text.substr(0, alternative.begin).find_last_not_of(kBlanks);
  return bar != std::string_view::npos && text[bar] == '|' ? std::optional(bar) : std::nullopt;
}

/// Whether its list goes on or ends right after it, but for comments.
bool ends_plainly(SourceRange alternative, const CheckContext& context) {
  const std::string& text = context.sources.file(alternative.file).text;
  std::size_t next = text.find_first_not_of(kBlanks, alternative.end);
  for (const SourceRange& comment : context.grammar.comments) {
    if (comment.file == alternative.file && comment.begin == next) next = text.find_first_not_of(kBlanks, comment.end);
  }
  if (next == std::string::npos || std::string_view("|;)").find(text[next]) != std::string_view::npos) return true;
  return text[next] != '{' && text.find('\n', alternative.end) < next;
}

/// The alternative and its `|`; the whole line if it has one to itself.
std::optional<SourceRange> extent_of(SourceRange alternative, const CheckContext& context) {
  const std::string_view text = context.sources.file(alternative.file).text;
  const std::optional<std::size_t> bar = bar_before(alternative, text);
  if (!bar || *bar == 0 || alternative.begin == alternative.end || !ends_plainly(alternative, context))
    return std::nullopt;
  std::size_t begin = text.find_last_not_of(" \t", *bar - 1) + 1;
  const std::size_t next = text.find_first_not_of(" \t", alternative.end);
  if (begin > 0 && text[begin - 1] == '\n') {
    const bool own_line = next != std::string_view::npos && text[next] == '\n';
    begin = own_line ? begin - 1 : *bar;
  }
  return SourceRange{alternative.file, static_cast<std::uint32_t>(begin), alternative.end};
}

}  // namespace

SourceRange whole_range(const Production& production) {
  return {production.range.file, std::min(production.range.begin, production.label_range.begin),
          std::max(production.range.end, production.label_range.end)};
}

std::optional<reports::Fix> removal_of(SourceRange alternative, std::string description, const CheckContext& context) {
  const std::optional<SourceRange> extent = extent_of(alternative, context);
  if (!extent) return std::nullopt;
  return reports::Fix{std::move(description), {{context.sources.locate(*extent), ""}}, true};
}

std::optional<reports::Fix> move_of(SourceRange alternative, SourceRange above, std::string description,
                                    const CheckContext& context) {
  const std::optional<SourceRange> extent = extent_of(alternative, context);
  if (!extent || above.file != alternative.file || above.end > extent->begin) return std::nullopt;
  // What is put after `name=` would take the name over.
  const std::string_view before = context.sources.text({above.file, 0, above.begin});
  const std::string_view lead = before.substr(0, before.find_last_not_of(kBlanks) + 1);
  if (lead.ends_with('=') && !lead.ends_with("::=")) return std::nullopt;
  const std::string_view gap = context.sources.text({extent->file, extent->begin, alternative.begin});
  const std::string moved = (above.begin == above.end && lead == before ? " " : "") +
                            std::string(context.sources.text(alternative)) + (gap[0] == '|' ? " " : "") +
                            std::string(gap);
  return reports::Fix{
      std::move(description),
      {{context.sources.locate({above.file, above.begin, above.begin}), moved}, {context.sources.locate(*extent), ""}},
      true};
}

bool written_alike(SourceRange one, SourceRange other, const Sources& sources) {
  const auto words = [&](SourceRange range) {
    std::string text;
    for (const char byte : sources.text(range)) {
      const bool blank = kBlanks.find(byte) != std::string_view::npos;
      if (!blank || !text.ends_with(' ')) text += blank ? ' ' : byte;
    }
    return text;
  };
  return one != other && words(one) == words(other);
}

}  // namespace ambilint
