#include "analyzer/readers/bnf/marks.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "analyzer/readers/bnf/heads.h"
#include "analyzer/readers/common/conditional_text.h"
#include "automata/utf8.h"

namespace ambilint::bnf {
namespace {

using Kind = Mark::Kind;
constexpr std::size_t kNowhere = std::string_view::npos;
/// How far to look for what closes a string, a class or a pattern. It keeps a line full of openers linear.
constexpr std::size_t kLongestEnclosed = 2000;

constexpr auto kLineComments = std::to_array<std::string_view>({"//", "#", "--", ";", "%"});
constexpr auto kBlockComments =
    std::to_array<std::array<std::string_view, 2>>({{"/*", "*/"}, {"(*", "*)"}, {"{-", "-}"}, {"<!--", "-->"}});
constexpr auto kQuotes =
    std::to_array<std::array<std::string_view, 2>>({{"\"", "\""}, {"'", "'"}, {"`", "`"}, {"“", "”"}, {"‘", "’"}});
constexpr std::string_view kLoneSigns = "|()[]{}";

bool is_among(char byte, std::string_view bytes) { return bytes.find(byte) != kNowhere; }

class Cutter {
 public:
  Cutter(const SourceFile& source, FileId file, const Heads& heads, bool bare)
      : text_(source.text),
        file_(file),
        heads_(heads),
        result_{std::string(heads.sign), heads.angled * 2 > heads.count, bare} {
    survey_lines();
    // Without an end, `#if` is the beginning of a comment.
    if (text_.find("\n#endif") != kNowhere) excluded_ = excluded_text(source, file, '#');
  }

  MarkedFile run() && {
    while (skip(), at_ < text_.size()) {
      const std::size_t begin = at_;
      const bool adjoins = begin == last_end_;
      Mark mark = cut();
      if (mark.kind != Kind::Head) mark.range = range(begin, at_);
      mark.adjoins = adjoins;
      last_end_ = at_;
      if (mark.kind == Kind::Head || !result_.marks.empty()) result_.marks.push_back(std::move(mark));
      starts_line_ = false;
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] SourceRange range(std::size_t begin, std::size_t end) const {
    return {file_, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
  }
  [[nodiscard]] char byte(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] std::size_t end_of_line() const { return std::min(text_.find('\n', at_), text_.size()); }
  [[nodiscard]] std::string_view window() const {
    const std::string_view near = text_.substr(at_, kLongestEnclosed);
    return near.substr(0, near.find('\n'));
  }

  /// Which signs begin whole lines of comment, and whether rules end in `;`.
  void survey_lines() {
    std::size_t ended = 0;
    for (std::size_t at = text_.find_first_not_of(" \t\n"); at != kNowhere;) {
      const std::size_t end = std::min(text_.find('\n', at), text_.size());
      const std::string_view line = text_.substr(at, text_.find_last_not_of(" \t", end - 1) + 1 - at);
      for (const std::string_view sign : kLineComments) {
        if (line.starts_with(sign) && line.size() > sign.size() + 1 && !line.starts_with("%empty"))
          whole_line_signs_.insert(sign);
      }
      ended += line.ends_with(';') ? 1 : 0;
      at = text_.find_first_not_of(" \t\n", end);
    }
    result_.ends_rules = !result_.bare_terminals || ended * 10 >= heads_.count * 9;
  }

  void skip() {
    while (at_ < text_.size()) {
      if (is_among(text_[at_], " \t\n\f") || rest().starts_with("\u00A0")) {
        starts_line_ = starts_line_ || text_[at_] == '\n';
        at_ += rest().starts_with("\u00A0") ? 2 : 1;
        continue;
      }
      const auto [sign, end] = comment();
      if (end == at_) return;
      if (!sign.empty()) {
        result_.comments.push_back(range(at_, end));
        if (std::ranges::count(result_.comment_signs, sign) == 0) result_.comment_signs.emplace_back(sign);
      }
      at_ = end;
    }
  }

  /// Its sign and its end. What stands above the first rule is a title.
  std::pair<std::string_view, std::size_t> comment() {
    const auto excluded = std::ranges::lower_bound(excluded_, at_, {}, &SourceRange::begin);
    if (excluded != excluded_.end() && excluded->begin == at_) return {"", excluded->end};
    // EbnfStudio's hints on lookahead say nothing of the language.
    if (const std::size_t end =
            rest().starts_with("\\LL:") || rest().starts_with("\\LA:") ? window().find('\\', 1) : kNowhere;
        end != kNowhere)
      return {"", at_ + end + 1};
    const bool stands_apart = at_ != last_end_;
    for (const auto& [open, close] : kBlockComments) {
      const bool may_be_one = starts_line_ || (result_.bare_terminals ? stands_apart && open != "{-" : open != "{-");
      if (!may_be_one || !rest().starts_with(open) || unclosed_.contains(open)) continue;
      const std::size_t end = text_.find(close, at_ + open.size());
      if (end != kNowhere) return {open, end + close.size()};
      unclosed_.insert(open);
    }
    // The SQL grammars put their prose between `--p` and `--/p`.
    if (starts_line_ && rest().starts_with("--p\n") && !unclosed_.contains("--p")) {
      if (const std::size_t end = text_.find("--/p", at_); end != kNowhere) return {"--", end + 4};
      unclosed_.insert("--p");
    }
    for (const std::string_view sign : kLineComments) {
      if (rest().starts_with(sign) && is_line_comment(sign)) return {sign, end_of_line()};
    }
    const std::optional<Head> any = result_.marks.empty() ? head_at(text_, at_) : std::nullopt;
    const bool is_title = result_.marks.empty() && !head();
    if (is_title && any && any->angled) result_.stray_heads.push_back(range(any->begin, any->end));
    if (is_title || !begins_a_paragraph()) return {"", is_title ? end_of_line() : at_};
    return {"", end_of_paragraph()};
  }

  /// Among bare terminals, words at the margin after an empty line are prose, and no more of the rule above.
  [[nodiscard]] bool begins_a_paragraph() const {
    return result_.bare_terminals && at_ > 1 && text_.substr(at_ - 2, 2) == "\n\n" && is_word_byte(text_[at_]) &&
           !head();
  }

  [[nodiscard]] std::size_t end_of_paragraph() const {
    std::size_t end = end_of_line();
    while (is_word_byte(byte(end + 1)) && !head_at(text_, end + 1))
      end = std::min(text_.find('\n', end + 1), text_.size());
    return end;
  }

  [[nodiscard]] bool is_line_comment(std::string_view sign) const {
    if (rest().starts_with("%empty") || rest().starts_with("#blank#")) return false;
    if (rest().starts_with("#x") && std::isxdigit(static_cast<unsigned char>(byte(at_ + 2))) != 0) return false;
    const bool is_known = whole_line_signs_.contains(sign);
    const bool has_text = window().find_first_not_of(" \t", sign.size()) != kNowhere;
    if (starts_line_) return sign == ";" ? is_known && (has_text || !result_.ends_rules) : sign != "%" || is_known;
    if (result_.bare_terminals) return is_known && has_text && at_ != last_end_ && sign != ";" && sign != "%";
    return sign == ";" || sign == "%" ? is_known && has_text : true;
  }

  [[nodiscard]] std::optional<Head> head() const {
    const bool after_end = !result_.marks.empty() && result_.ends_rules && result_.marks.back().is(";");
    std::optional<Head> found = starts_line_ || after_end ? head_at(text_, at_) : std::nullopt;
    if (!found || (found->sign != heads_.sign && found->sign != "::=")) return std::nullopt;
    // `x = y` on a line of its own may go on with the rule above.
    return found->angled || !result_.angled_heads || !result_.bare_terminals ? found : std::nullopt;
  }

  Mark take(Kind kind, std::size_t end, std::size_t trimmed = 0) {
    Mark mark{kind, std::string(text_.substr(at_ + trimmed, end - at_ - (2 * trimmed)))};
    at_ = end;
    return mark;
  }

  Mark cut() {
    if (const std::optional<Head> found = head()) {
      at_ = found->end;
      return {Kind::Head, std::string(found->name), range(found->begin, found->name_end)};
    }
    if (const std::size_t end = end_of_angled(text_, at_); end > at_) return take(Kind::Angled, end, 1);
    if (rest().starts_with("!!")) return take(Kind::Prose, end_of_line());
    for (const std::string_view word : {"%empty", "#blank#", "∅"}) {
      if (rest().starts_with(word)) return take(Kind::Word, at_ + word.size());
    }
    if (const std::size_t end = end_of_word(text_, at_); end > at_) return take(Kind::Word, end);
    if (std::optional<Mark> string = cut_string()) return std::move(*string);
    if (std::optional<Mark> enclosed = result_.bare_terminals ? std::nullopt : cut_enclosed())
      return std::move(*enclosed);
    return take(Kind::Sign, end_of_sign());
  }

  [[nodiscard]] std::size_t end_of_sign() const {
    for (const std::string_view dots : {"...", ".."}) {
      if (rest().starts_with(dots)) return at_ + dots.size();
    }
    std::size_t end = at_;
    automata::next_utf8(text_, end);
    if (!result_.bare_terminals || is_among(text_[at_], kLoneSigns)) return end;
    // A bare operator is as long as it can be.
    while (std::ispunct(static_cast<unsigned char>(byte(end))) != 0 && !is_among(byte(end), "|()[]{}\"'_;") &&
           end_of_angled(text_, end) == end) {
      ++end;
    }
    return end;
  }

  std::optional<Mark> cut_string() {
    const std::string_view line = window();
    for (const auto& [open, close] : kQuotes) {
      if (!line.starts_with(open)) continue;
      std::string text;
      for (std::size_t at = open.size(); at < line.size();) {
        const bool is_tripled = at == open.size() && line.substr(at + close.size()).starts_with(close);
        if (line.substr(at).starts_with(close) && !is_tripled) {
          if (result_.bare_terminals && text.size() > 1 && text.find('|') != kNowhere && text != "||") break;
          at_ += at + close.size();
          return Mark{Kind::String, std::move(text)};
        }
        at += append_character(line.substr(at), close, text);
      }
    }
    return std::nullopt;
  }

  /// A backslash that starts no escape is itself, and so is one that would leave the string open. Returns the length
  /// read.
  static std::size_t append_character(std::string_view rest, std::string_view close, std::string& text) {
    const char letter = rest.size() > 1 && rest[0] == '\\' && close != "`" ? rest[1] : '\0';
    if (const std::size_t control = std::string_view("nrt\\").find(letter); control != kNowhere) {
      text += "\n\r\t\\"[control];
      return 2;
    }
    if ((letter == '"' || letter == '\'') && rest.size() > 2 && !is_among(rest[2], " \t)]}|;,")) {
      text += letter;
      return 2;
    }
    const std::size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : 0;
    const std::string number(rest.substr(std::min<std::size_t>(2, rest.size()), digits));
    if (digits > 0 && number.size() == digits && number.find_first_not_of("0123456789abcdefABCDEF") == kNowhere) {
      automata::append_utf8(text, std::stoul(number, nullptr, 16));
      return 2 + digits;
    }
    text += rest[0];
    return 1;
  }

  [[nodiscard]] bool wants_an_operand() const {
    if (result_.marks.empty()) return true;
    const Mark& last = result_.marks.back();
    return last.kind == Kind::Head || (last.kind == Kind::Sign && is_among(last.text.front(), "|,([{-"));
  }

  /// Where `close` next stands on the line, unless a backslash does before it.
  [[nodiscard]] std::size_t closed_by(char close, std::size_t from) const {
    const std::string_view line = window();
    for (std::size_t at = from; at < line.size(); ++at) {
      if (line[at] == close) return at_ + at + 1;
      if (line[at] == '\\' && line.find(close, at + 2) != kNowhere) ++at;
    }
    return kNowhere;
  }

  /// A class has no blank at its edge, and shows a range, a complement, an escape or nothing but signs.
  [[nodiscard]] bool is_class(std::string_view inside) const {
    if (inside.empty() || opens_an_option(text_, at_, heads_) || inside.starts_with("...")) return false;
    if (is_among(inside.front(), "^\\#") || inside.starts_with(" \\") || inside.starts_with("0123")) return true;
    if (inside.find(' ') != kNowhere && inside.find('-') == kNowhere) return false;
    std::size_t longest_word = 0;
    for (std::size_t at = 0, length = 0; at < inside.size(); ++at) {
      length = is_word_byte(inside[at]) && inside[at] != '_' ? length + 1 : 0;
      longest_word = std::max(longest_word, length);
    }
    // `a-zA-Z` and `eE` have runs of two, and a hyphenated name has longer ones.
    return longest_word <= 2 && inside != "ID" && inside != "id" && inside != "NL";
  }

  std::optional<Mark> cut_enclosed() {
    const char open = text_[at_];
    if (rest().starts_with("#x")) {
      const std::size_t end = std::min(text_.find_first_not_of("0123456789abcdefABCDEF", at_ + 2), text_.size());
      return take(Kind::Pattern, end);
    }
    // Between `(?` and `?)` a question mark may stand alone.
    const bool is_special = open == '?' && at_ > 0 && text_[at_ - 1] == '(';
    if (const std::size_t close = is_special ? window().find(" ?)") : kNowhere; close != kNowhere)
      return take(Kind::Prose, at_ + close + 2);
    const std::size_t end = is_among(open, "[/?") ? closed_by(open == '[' ? ']' : open, 1) : kNowhere;
    if (end == kNowhere) return std::nullopt;
    if (open == '[' && is_class(text_.substr(at_ + 1, end - at_ - 2))) return take(Kind::Pattern, end);
    if (open == '/' && !is_among(byte(at_ + 1), " \t") && (wants_an_operand() || at_ != last_end_))
      return take(Kind::Pattern, end, 1);
    if (open == '?' && wants_an_operand()) return take(Kind::Prose, end);
    return std::nullopt;
  }

  std::string_view text_;
  FileId file_;
  const Heads& heads_;
  MarkedFile result_;
  std::set<std::string_view> whole_line_signs_;
  std::set<std::string_view> unclosed_;
  std::vector<SourceRange> excluded_;
  std::size_t at_ = 0;
  std::size_t last_end_ = kNowhere;
  bool starts_line_ = true;
};

/// Whether more terminals stand without quotes than in them, while names stand in angle brackets.
bool has_bare_terminals(const MarkedFile& quoted, const Heads& heads) {
  std::size_t angled = quoted.angled_heads ? 1 : 0;
  std::size_t unbracketed = 0;
  std::ptrdiff_t balance = 0;
  for (const Mark& mark : quoted.marks) {
    const bool names_a_rule = mark.kind == Kind::Word && heads.names.contains(mark.text);
    angled += mark.kind == Kind::Angled ? 1 : 0;
    unbracketed += names_a_rule ? 1 : 0;
    if (mark.kind == Kind::String || mark.kind == Kind::Pattern) balance -= 2;
    if (mark.kind == Kind::Word && !names_a_rule) ++balance;
    if (mark.kind == Kind::Sign && !is_among(mark.text.front(), "|()[]{}?*+;.,")) ++balance;
  }
  return angled > unbracketed && balance > 0;
}

}  // namespace

MarkedFile marks_of(FileId file, const Sources& sources) {
  const SourceFile& source = sources.file(file);
  const Heads heads = heads_of(source.text);
  if (heads.count == 0) return {};
  MarkedFile quoted = Cutter(source, file, heads, false).run();
  return has_bare_terminals(quoted, heads) ? Cutter(source, file, heads, true).run() : quoted;
}

}  // namespace ambilint::bnf
