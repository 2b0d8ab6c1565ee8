#include "analyzer/readers/common/conditional_text.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace ambilint {
namespace {

std::string_view macro_at(std::string_view text) {
  return text.substr(0, text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"));
}

/// As in Lemon, `&&` and `||` have one rank, and the first that settles the value ends the condition.
bool condition_holds(std::string_view condition, const std::set<std::string_view>& defined) {
  struct Level {
    bool value = false;
    bool negated = false;
    std::optional<bool> settled;
  };
  std::vector<Level> levels(1);
  for (std::size_t at = 0; at < condition.size();) {
    const char sign = condition[at];
    const std::string_view macro = macro_at(condition.substr(at));
    at += std::max<std::size_t>(macro.size(), 1);
    Level& level = levels.back();
    if (sign == '!') level.negated = !level.negated;
    if (!level.settled && ((sign == '|' && level.value) || (sign == '&' && !level.value))) level.settled = level.value;
    if (!macro.empty()) level.value = defined.contains(macro) != std::exchange(level.negated, false);
    if (sign == ')' && levels.size() > 1) {
      const bool inner = level.settled.value_or(level.value);
      levels.pop_back();
      levels.back().value = inner != std::exchange(levels.back().negated, false);
    } else if (sign == '(') {
      levels.emplace_back();
    }
  }
  return levels[0].settled.value_or(levels[0].value);
}

}  // namespace

std::vector<SourceRange> excluded_text(const SourceFile& file, FileId id, char sigil) {
  std::vector<SourceRange> excluded;
  std::set<std::string_view> defined;
  std::uint32_t depth = 0;  ///< of the conditions that are open within what is left out
  for (const std::uint32_t begin : file.line_starts) {
    std::string_view line = std::string_view(file.text).substr(begin);
    line = line.substr(0, line.find('\n'));
    const std::string_view word = line.starts_with(sigil) ? macro_at(line.substr(1)) : "";
    const bool opens = word == "ifdef" || word == "ifndef" || word == "if";
    if (!opens && word != "else" && word != "endif" && word != "define") continue;
    if (depth == 0) excluded.push_back({id, begin, begin});
    excluded.back().end = begin + line.size();
    std::string_view rest = line.substr(0, line.find('/')).substr(1 + word.size());
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
    if (depth > 0) {
      depth += opens ? 1 : 0;
      depth -= word == "endif" || (word == "else" && depth == 1) ? 1 : 0;
    } else if (word == "define") {
      defined.insert(macro_at(rest));
    } else if (word != "endif") {
      depth = opens && condition_holds(rest, defined) != (word == "ifndef") ? 0 : 1;
    }
  }
  return excluded;
}

}  // namespace ambilint
