#include "analyzer/commands/expand/pattern_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "automata/utf8.h"

namespace ambilint::expansion {
namespace {

using automata::CharSet;

constexpr std::uint32_t kDeepestPattern = 100;
constexpr std::size_t kLongestPattern = 100'000;

bool is_one_character(const CharSet& set) {
  return set.ranges().size() == 1 && set.ranges()[0].first == set.ranges()[0].last;
}

std::string escaped(char32_t character, std::u32string_view special) {
  if (const std::size_t control = std::u32string_view(U"\n\r\t").find(character); control < 3)
    return {'\\', "nrt"[control]};
  if (character < ' ' || character > '~') return fmt::format("\\x{{{:X}}}", static_cast<std::uint32_t>(character));
  return (special.find(character) == std::u32string_view::npos ? "" : "\\") +
         std::string(1, static_cast<char>(character));
}

std::string class_text(const CharSet& set) {
  if (is_one_character(set)) return escaped(set.ranges()[0].first, U"\\/^$.|?*+()[]{}");
  const bool negated = set.empty() || (set.contains(automata::kMaxCodePoint) && set != CharSet::any());
  const CharSet listed = negated ? ~set : set;
  std::string text = negated ? "[^" : "[";
  for (const auto& [first, last] : listed.ranges()) {
    text += escaped(first, U"\\^-[]");
    if (last > first) text += (last > first + 1 ? "-" : "") + escaped(last, U"\\^-[]");
  }
  return text + ']';
}

std::string count_text(const Expr& repeat) {
  if (repeat.max == kUnbounded)
    return repeat.min == 0 ? "*" : repeat.min == 1 ? "+" : fmt::format("{{{},}}", repeat.min);
  return repeat.min == 0 && repeat.max == 1 ? "?" : fmt::format("{{{},{}}}", repeat.min, repeat.max);
}

class PatternWriter {
 public:
  /// What the text will be a part of.
  enum class Within { Choice, Sequence, Repeat };

  explicit PatternWriter(const LexicalRules& lexical) : lexical_(lexical) {}

  bool write(const Expr& expr, Within within, std::uint32_t depth) {
    if (depth > kDeepestPattern || text.size() > kLongestPattern || ++parts_ > kLongestPattern) return false;
    switch (expr.kind) {
      case ExprKind::Chars:
        text += class_text(expr.chars);
        return true;
      case ExprKind::Rule:
        return write(lexical_.fragments[expr.id], within, depth + 1);
      case ExprKind::Sequence:
        return write_children(expr, within == Within::Repeat || expr.children.empty() ? "(" : "", Within::Sequence,
                              depth);
      case ExprKind::Choice:
        return !expr.children.empty() &&
               write_children(expr, within == Within::Choice ? "" : "(", Within::Choice, depth);
      case ExprKind::Repeat:
        return write_children(expr, within == Within::Repeat ? "(" : "", Within::Repeat, depth);
      case ExprKind::And:
      case ExprKind::Not:
        return write_children(expr, expr.kind == ExprKind::And ? "(?=" : "(?!", Within::Choice, depth);
      case ExprKind::Opaque:
        return !expr.children.empty() &&
               write_children(expr.children[0], expr.children[0].kind == ExprKind::And ? "(?<=" : "(?<!",
                              Within::Choice, depth);
      case ExprKind::StartOfInput:
        text += "\\A";
        return true;
      default:
        return false;
    }
  }

  std::string text;

 private:
  bool write_children(const Expr& expr, std::string_view open, Within within, std::uint32_t depth) {
    text += open;
    for (const Expr& child : expr.children) {
      if (expr.kind == ExprKind::Choice && &child != &expr.children.front()) text += '|';
      if (!write(child, within, depth + 1)) return false;
    }
    if (expr.kind == ExprKind::Repeat) text += count_text(expr) + (expr.lazy ? "?" : "");
    if (!open.empty()) text += ')';
    return true;
  }

  const LexicalRules& lexical_;
  std::size_t parts_ = 0;
};

}  // namespace

std::optional<std::string> literal_of(const Expr& pattern) {
  std::string text;
  for (const Expr& part : pattern.kind == ExprKind::Sequence ? std::span(pattern.children) : std::span(&pattern, 1)) {
    if (part.kind != ExprKind::Chars || !is_one_character(part.chars) || !part.chars.example()) return std::nullopt;
    automata::append_utf8(text, *part.chars.example());
  }
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::string> pattern_text(const Expr& pattern, const LexicalRules& lexical) {
  PatternWriter writer(lexical);
  if (!writer.write(pattern, PatternWriter::Within::Choice, 0)) return std::nullopt;
  return std::move(writer.text);
}

}  // namespace ambilint::expansion
