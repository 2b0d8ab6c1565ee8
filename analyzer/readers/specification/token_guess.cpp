// Most specifications never say that they have tokens. Read over characters, `"if" name` would run two words together
// and show ambiguities that no reader of the document would see, so the token level is guessed from the rules' shapes.
#include <algorithm>
#include <array>
#include <cctype>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_level.h"

namespace ambilint {
namespace {

using automata::CharSet;

constexpr std::size_t kKeywordsThatConvince = 5;
constexpr std::size_t kShortestAlphabet = 8;
constexpr int kPasses = 6;
constexpr auto kCommonKeywords = std::to_array<std::string_view>(
    {"and",   "begin",  "call",   "case",   "class", "const",  "create", "def",   "do",    "else",     "end",      "fn",
     "for",   "from",   "fun",    "func",   "if",    "import", "in",     "let",   "match", "module",   "not",      "or",
     "print", "return", "select", "struct", "then",  "type",   "var",    "where", "while", "function", "procedure"});

const CharSet& letters() {
  static const CharSet set = *CharSet::posix_class("alpha");
  return set;
}

const CharSet& word_characters() {
  static const CharSet set = *CharSet::posix_class("word");
  return set;
}

bool is_made_of(const Expr& literal, const CharSet& set) {
  return std::ranges::all_of(literal.children, [&](const Expr& part) { return (part.chars - set).empty(); });
}

bool is_keyword(const Expr& expr) {
  return expr.literal && expr.children.size() > 1 && is_made_of(expr, word_characters()) &&
         !(expr.children.front().chars & letters()).empty();
}

template <class Test>
bool any_part(const Grammar& grammar, RuleId rule, const Test& test) {
  bool found = false;
  for (const ProductionId id : grammar.rules[rule].productions) {
    for_each_expr(grammar.productions[id].body, [&](const Expr& part) { found = found || test(part); });
  }
  return found;
}

/// Finds what keywords can stand beside, from what each rule can begin and end with.
class Neighbours {
 public:
  explicit Neighbours(const Grammar& grammar) : ends_of_(grammar.rules.size()) {
    const std::vector<RuleId> order = used_first(rule_uses(grammar));
    for (int pass = 0; pass < kPasses; ++pass) {
      for (const RuleId rule : order) {
        for (const ProductionId id : grammar.rules[rule].productions)
          ends_of_[rule].add(visit(grammar.productions[id].body));
      }
    }
  }

  [[nodiscard]] bool show_tokens() const {
    if ((beside_keyword_ & kBlank) != 0) return false;
    const bool runs_together = (beside_keyword_ & kLetter) != 0;
    return (beside_keyword_ & kUndefined) != 0 ||
           (runs_together && (common_keyword_runs_on_ || keywords_.size() >= kKeywordsThatConvince));
  }

 private:
  static constexpr unsigned kKeyword = 1, kCommonKeyword = 2, kLetter = 4, kBlank = 8, kUndefined = 16;

  struct Ends {
    unsigned first = 0;
    unsigned last = 0;
    bool may_be_empty = false;

    void add(const Ends& other) {
      *this = {first | other.first, last | other.last, may_be_empty || other.may_be_empty};
    }
  };

  Ends visit(const Expr& expr) {
    if (is_keyword(expr)) return keyword(literal_text(expr));
    Ends ends;
    switch (expr.kind) {
      case ExprKind::Chars:
        ends.first = ends.last = !(expr.chars & letters()).empty() ? kLetter : expr.chars.contains(' ') ? kBlank : 0;
        return ends;
      case ExprKind::Token:
        return {kUndefined, kUndefined};
      case ExprKind::Rule:
        return ends_of_[expr.id];
      case ExprKind::Difference:
        return visit(expr.children.front());
      case ExprKind::Repeat:
        ends = visit(expr.children.front());
        if (expr.max > 1) meet(ends.last, ends.first);
        ends.may_be_empty = ends.may_be_empty || expr.min == 0;
        return ends;
      case ExprKind::Choice:
        for (const Expr& child : expr.children) ends.add(visit(child));
        return ends;
      case ExprKind::Sequence:
        ends.may_be_empty = true;
        for (const Expr& child : expr.children) {
          const Ends next = visit(child);
          meet(ends.last, next.first);
          ends = {ends.first | (ends.may_be_empty ? next.first : 0), next.last | (next.may_be_empty ? ends.last : 0),
                  ends.may_be_empty && next.may_be_empty};
        }
        return ends;
      default:
        return ends;
    }
  }

  Ends keyword(std::string text) {
    for (char& letter : text) letter = static_cast<char>(std::tolower(letter));
    const unsigned kind = kKeyword | kLetter | (std::ranges::count(kCommonKeywords, text) > 0 ? kCommonKeyword : 0);
    keywords_.insert(std::move(text));
    return {kind, kind};
  }

  void meet(unsigned left, unsigned right) {
    for (const auto& [one, other] : {std::pair(left, right), std::pair(right, left)}) {
      if ((one & kKeyword) != 0) beside_keyword_ |= other;
      if ((one & kCommonKeyword) != 0 && (other & kLetter) != 0) common_keyword_runs_on_ = true;
    }
  }

  std::vector<Ends> ends_of_;
  std::set<std::string> keywords_;
  unsigned beside_keyword_ = 0;
  bool common_keyword_runs_on_ = false;
};

/// Whether the file leaves names undefined, and itself spells out nothing but keywords and punctuation.
bool leaves_all_words_undefined(const Grammar& grammar) {
  const auto spells = [](const Expr& part) {
    const bool one_letter = part.literal && part.children.size() == 1 && is_made_of(part, word_characters());
    const bool is_class = !part.literal && std::ranges::count(part.children, ExprKind::Chars, &Expr::kind) > 0;
    return one_letter || is_class || part.chars.contains(' ');
  };
  for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) {
    if (any_part(grammar, rule, spells)) return false;
  }
  const auto kind = [](const Production& production) { return production.body.kind; };
  return !grammar.tokens.empty() && std::ranges::count(grammar.productions, ExprKind::Chars, kind) == 0;
}

/// Whether a name that nothing defines is that of one character, as `letter` and `hex_digit` are.
bool names_a_character(std::string name) {
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  constexpr auto kEndings = std::to_array<std::string_view>({"letter", "digit", "alpha", "alphanum", "alphanumeric"});
  return std::ranges::any_of(kEndings, [&](std::string_view ending) { return name.ends_with(ending); });
}

/// Tells the rules for one letter or digit, and those that string them together.
class Spellings {
 public:
  explicit Spellings(const Grammar& grammar) : grammar_(grammar), one_character_(grammar.rules.size()) {
    shapes_.resize(grammar.rules.size(), RuleShape::Nested);
    for (const RuleId rule : used_first(rule_uses(grammar))) shapes_[rule] = classify(rule);
  }

  [[nodiscard]] std::vector<RuleShape> take() && { return std::move(shapes_); }

 private:
  enum class Character { None, Punctuation, Letter };

  static Character either(Character a, Character b) {
    return a == Character::None || b == Character::None ? Character::None : std::max(a, b);
  }

  /// What `expr` matches, if that is always one character.
  [[nodiscard]] Character character(const Expr& expr) const {
    if (expr.kind == ExprKind::Opaque) return Character::Letter;
    if (expr.kind == ExprKind::Token)
      return names_a_character(grammar_.tokens[expr.id].name) ? Character::Letter : Character::None;
    if (expr.kind == ExprKind::Rule) return one_character_[expr.id];
    if (expr.kind == ExprKind::Chars)
      return (expr.chars & word_characters()).empty() ? Character::Punctuation : Character::Letter;
    if (expr.kind == ExprKind::Difference || (expr.literal && expr.children.size() == 1))
      return character(expr.children.front());
    if (expr.kind != ExprKind::Choice) return Character::None;
    Character result = Character::Punctuation;
    for (const Expr& child : expr.children) result = either(result, character(child));
    return result;
  }

  /// Whether one round of a repetition can be a single letter, and not one that is quoted: `{"a"}` repeats a token.
  [[nodiscard]] bool can_be_letter(const Expr& expr) const {
    if (expr.literal) return false;
    if (character(expr) == Character::Letter) return true;
    const auto optional = [](const Expr& part) { return part.kind == ExprKind::Repeat && part.min == 0; };
    const bool one_part_is_enough = expr.kind == ExprKind::Choice ||
                                    (expr.kind == ExprKind::Sequence &&
                                     std::ranges::count_if(expr.children, optional) + 1 == std::ssize(expr.children));
    return one_part_is_enough &&
           std::ranges::any_of(expr.children, [&](const Expr& part) { return can_be_letter(part); });
  }

  /// `digits = digit | digits digit`, unlike `sum = digit | sum "+" digit`.
  [[nodiscard]] bool recurses_over_letters(RuleId rule) const {
    const auto is_self = [&](const Expr& part) { return part.kind == ExprKind::Rule && part.id == rule; };
    const auto is_letter = [&](const Expr& part) { return character(part) == Character::Letter; };
    bool uses_class = false;
    for (const ProductionId id : grammar_.rules[rule].productions) {
      const Expr& body = grammar_.productions[id].body;
      const auto parts =
          body.kind == ExprKind::Sequence && !body.literal ? std::span(body.children) : std::span(&body, 1);
      const auto selves = std::ranges::count_if(parts, is_self);
      if (selves > 1 || parts.size() > 2 || selves + std::ranges::count_if(parts, is_letter) != std::ssize(parts))
        return false;
      uses_class = uses_class || std::ranges::any_of(parts, [&](const Expr& part) { return can_be_letter(part); });
    }
    return uses_class;
  }

  RuleShape classify(RuleId rule) {
    const auto has = [&](const auto& test) { return any_part(grammar_, rule, test); };
    if (has([&](const Expr& part) { return part.kind == ExprKind::Rule && shapes_[part.id] == RuleShape::Nested; })) {
      return recurses_over_letters(rule) ? RuleShape::Word : RuleShape::Nested;
    }
    const std::vector<ProductionId>& productions = grammar_.rules[rule].productions;
    if (productions.empty()) return RuleShape::Flat;
    const Expr& first = grammar_.productions[productions.front()].body;
    const bool alone = productions.size() == 1;

    Character all = alone && first.literal ? Character::None : Character::Punctuation;
    for (const ProductionId id : productions) all = either(all, character(grammar_.productions[id].body));
    one_character_[rule] = all;
    if (all == Character::Letter) return RuleShape::Letter;

    const bool narrows_word = alone && first.kind == ExprKind::Difference && first.children[0].kind == ExprKind::Rule &&
                              shapes_[first.children[0].id] == RuleShape::Word;
    const auto repeats_letters = [&](const Expr& part) {
      return part.kind == ExprKind::Repeat && part.max == kUnbounded && can_be_letter(part.children.front());
    };
    return narrows_word || (has(repeats_letters) && !has(is_keyword)) ? RuleShape::Word : RuleShape::Flat;
  }

  const Grammar& grammar_;
  std::vector<Character> one_character_;
  std::vector<RuleShape> shapes_;
};

}  // namespace

std::vector<RuleShape> rule_shapes(const Grammar& written) { return Spellings(written).take(); }

TokenLevel guess_token_level(const Grammar& written) {
  const auto has_small_letters = [](const Rule& rule) {
    return std::ranges::any_of(rule.name, [](char letter) { return letter >= 'a' && letter <= 'z'; });
  };
  const bool capitals_stand_out = std::ranges::any_of(written.rules, has_small_letters);
  const std::vector<RuleShape> shapes = rule_shapes(written);
  TokenLevel level;
  for (RuleId id = 0; id < shapes.size(); ++id) {
    const Rule& rule = written.rules[id];
    const bool named_as_token = capitals_stand_out && rule.name.size() > 2 && !has_small_letters(rule);
    // `variable = "x" | "y"` is a choice of tokens, and `variable = letter` a use of one.
    const bool has_own_class = std::ranges::any_of(rule.productions, [&](ProductionId production) {
      const Expr& body = written.productions[production].body;
      return body.kind == ExprKind::Chars || body.kind == ExprKind::Opaque || body.kind == ExprKind::Difference;
    });
    const bool alphabet =
        shapes[id] == RuleShape::Letter && (has_own_class || rule.productions.size() >= kShortestAlphabet);
    level.spells_token.push_back(shapes[id] == RuleShape::Word || alphabet ||
                                 (named_as_token && shapes[id] != RuleShape::Nested));
  }
  return level;
}

ReadResult over_guessed_level(ReadResult written, const Sources& sources) {
  const bool has_tokens = leaves_all_words_undefined(written.grammar) || Neighbours(written.grammar).show_tokens();
  if (!has_tokens) return over_characters(std::move(written), sources);
  TokenLevel level = guess_token_level(written.grammar);
  return over_tokens(std::move(written), std::move(level), sources);
}

}  // namespace ambilint
