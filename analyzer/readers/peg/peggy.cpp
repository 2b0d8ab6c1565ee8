// Peggy and PEG.js: Ford's notation with JavaScript's escapes, imports, and counted repeats between bars.
#include <set>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/peg/ford_reader.h"
#include "analyzer/readers/peg/javascript_text.h"
#include "analyzer/readers/peg/merged_classes.h"

namespace ambilint {
namespace {

FordDialect peggy_dialect() {
  return {.syntax = {.comments = {{"//"}, {"/*", "*/"}}, .name_punctuation = "_$"},
          .arrows = {"="},
          .labels = true,
          .display_names = true};
}

class PeggyReader : public FordReader {
 public:
  PeggyReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence,
              std::map<SourceRange, MergeablePart>& mergeable)
      : FordReader(builder, file, peggy_dialect(), evidence), mergeable_(mergeable) {}

 private:
  void read_statement() override {
    if (scanner_.looking_at("{")) {
      skip_action();
    } else if (rule_ == kNone && !at_statement() && scanner_.accept_word("import")) {
      read_import();
    } else {
      return FordReader::read_statement();
    }
    scanner_.accept(";");
  }

  void read_import() {
    for (int depth = 0;;) {
      if (accept_literal("'\"", Scanner::common_escape)) {
        if (depth == 0) return;
      } else if (const std::string_view name = scanner_.accept_name(); !name.empty()) {
        if (name != "from" && name != "as" && !scanner_.accept_word("as")) imported_.insert(name);
      } else if (scanner_.take("{")) {
        ++depth;
      } else if (scanner_.take("}")) {
        --depth;
      } else if (!scanner_.take("*") && !scanner_.take(",")) {
        scanner_.fail_expected("the names to import, or their module in quotes");
      }
    }
  }

  bool skip_silent_item() override {
    return scanner_.accept("@") || scanner_.take("$") || FordReader::skip_silent_item();
  }

  std::optional<Expr> accept_primary() override {
    const std::uint32_t begin = scanner_.skip();
    if (imported_.contains(scanner_.accept_name())) {
      if (scanner_.take(".")) scanner_.accept_name();
      return unknown_text("an imported rule", begin);
    }
    scanner_.seek(begin);
    return FordReader::accept_primary();
  }

  std::optional<Expr> accept_text() override {
    const std::optional<Expr> written = FordReader::accept_text();
    if (!written) return std::nullopt;
    const std::uint32_t begin = written->range.begin;
    // Once more, since UTF-8 has no way to hold half of a pair.
    std::u32string quoted;
    for (scanner_.seek(begin); scanner_.offset() < written->range.end;) {
      quoted += scanner_.take("\\") ? read_escape() : std::u32string(1, scanner_.next());
    }
    const std::u32string characters = quoted.substr(1, quoted.size() - 2);
    const bool folded = scanner_.take("i");
    std::optional<Expr> text = javascript_string(characters, folded, scanner_.range_from(begin));
    const bool is_pair = characters.size() == 2 && characters[0] >= 0xD800 && characters[0] <= 0xDBFF;
    if (text && (characters.size() == 1 || is_pair)) {
      const char32_t character = is_pair ? 0x10000 : characters[0];  // all past U+FFFF are alike to the merger
      mergeable_[text->range] = {.folded = folded,
                                 .unicode = character > 0xFFFF,
                                 .is_string = true,
                                 .written = automata::CharSet::of(character)};
    }
    return text ? std::move(*text) : unknown_text("a dotted `İ` without case", begin);
  }

  /// A class reads a whole code point if it has `u`, a property or a character past U+FFFF, and else one unit.
  Expr finish_class(const ClassMembers& members, bool /*folded*/, std::uint32_t begin) override {
    bool unicode = scanner_.take("u");
    const bool folded = scanner_.take("i");
    automata::CharSet set = members.set;
    unicode = scanner_.take("u") || unicode || members.has_named || (!set.empty() && set.ranges().back().last > 0xFFFF);
    const SourceRange range = scanner_.range_from(begin);
    if (!members.negated) mergeable_[range] = {.folded = folded, .unicode = unicode, .written = members.written};
    if (!unicode) {
      if (folded) set = with_same_upper_case(set);
      return Expr::one_of(members.negated ? ~set : set, range);
    }
    // `[^]u` takes no half of a pair, nor does a range that goes right across them.
    const auto surrogates = automata::CharSet::range(0xD800, 0xDFFF);
    if (set.empty() && members.negated) {
      set = surrogates;
    } else if (!members.has_named && set.contains(0xD7FF) && set.contains(0xE000)) {
      set = set - surrogates;
    }
    if (folded) set = set.with_case_folded();
    return code_point_in_units(members.negated ? ~set : set, range);
  }

  /// `|2|`, `|2..5|` or `|.., separator|`. Within a separator, the closing bar is no suffix.
  bool accept_suffix(Expr& term, std::uint32_t begin) override {
    const std::uint32_t bar = scanner_.skip();
    const char last = scanner_.text()[scanner_.range_from(begin).end - 1];
    // An item has one suffix at most.
    if (open_separators_ > 0 && std::string_view("?*+|").find(last) != std::string_view::npos) return false;
    if (!scanner_.take("|")) return false;
    bool computed = false;
    const auto bound = [&]() -> std::optional<std::uint32_t> {
      if (const auto count = scanner_.accept_count()) return count;
      if (scanner_.looking_at("{")) {
        skip_action();
      } else if (scanner_.accept_name().empty()) {
        return std::nullopt;
      }
      computed = true;
      return 0;
    };
    const std::optional<std::uint32_t> min = bound();
    const std::optional<std::uint32_t> max = scanner_.accept("..") ? bound().value_or(kUnbounded) : min;
    if (!max || (!scanner_.looking_at(",") && !scanner_.looking_at("|"))) {
      if (open_separators_ == 0) scanner_.fail(bar, "expected a count such as `|2..5|`; a choice is written with `/`");
      scanner_.seek(bar);
      return false;
    }
    std::optional<Expr> separator;
    if (scanner_.take(",")) {
      ++open_separators_;
      separator = read_choice();
      --open_separators_;
    }
    scanner_.expect("|");
    if (computed) {
      // The known parts stand between unknown ones, so that their own choices are checked, and no more.
      const Expr unknown = unknown_text("a computed count", begin);
      std::vector<Expr> round{unknown, std::move(term), unknown};
      if (separator) round.insert(round.end(), {std::move(*separator), unknown});
      Expr rounds = Expr::repeat(Expr::sequence(std::move(round), unknown.range), 0, kUnbounded, unknown.range);
      term = pair_of(ExprKind::Sequence, std::move(rounds), unknown, unknown.range);
      return true;
    }
    term = repeated(std::move(term), min.value_or(0), *max, begin);
    if (separator) term = separated(std::move(term), std::move(*separator));
    return true;
  }

  Expr separated(Expr repeat, Expr separator) {
    if (repeat.max <= 1) {
      const SourceRange range = repeat.range;
      return pair_of(ExprKind::Sequence, std::move(repeat), mention_only(std::move(separator)), range);
    }
    const Expr item = cheap_to_copy(std::move(repeat.children.front()), rule_, builder_);
    return listed(repeat, item, std::move(separator));
  }

  std::u32string read_escape() override {
    if (scanner_.take("\n")) return {};
    // A surrogate is a character of its own here.
    const std::uint32_t letter = scanner_.offset();
    if (scanner_.take("u")) {
      if (const auto unit = take_hex(4, 4)) return {*unit};
      scanner_.seek(letter);
    }
    if (scanner_.peek() == 'a' || scanner_.peek() == 'U') return {scanner_.next()};
    return Scanner::common_escape(scanner_);
  }

  std::optional<automata::CharSet> accept_named_class() override {
    return scanner_.peek(2) == '{' ? FordReader::accept_named_class() : std::nullopt;
  }

  std::map<SourceRange, MergeablePart>& mergeable_;
  std::set<std::string_view> imported_;
  std::uint32_t open_separators_ = 0;
};

}  // namespace

ReadResult read_peggy(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  CharacterEvidence evidence;
  std::map<SourceRange, MergeablePart> mergeable;
  for (const FileId file : files) PeggyReader(builder, file, evidence, mergeable).read_all();
  resolve_from_first_rule(builder);
  merge_classes(builder, mergeable);
  // Any rule may be named in `allowedStartRules`, outside the file.
  builder.grammar().conventions.unused_rule = reports::Level::Note;
  return finish_peg(std::move(builder), {.unit = PegTraits::Unit::Utf16, .plucks = true});
}

}  // namespace ambilint
