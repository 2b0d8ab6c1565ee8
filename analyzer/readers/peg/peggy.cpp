// Peggy and PEG.js: Ford's notation with JavaScript's escapes, imports, and counted repeats between bars.
#include <set>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/peg/ford_reader.h"

namespace ambilint {
namespace {

FordDialect peggy_dialect() {
  return {.syntax = {.comments = {{"//"}, {"/*", "*/"}}, .name_punctuation = "_$"},
          .arrows = {"="},
          .labels = true,
          .display_names = true,
          .fold_suffix = true,
          .unicode_suffix = true};
}

class PeggyReader : public FordReader {
 public:
  PeggyReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file, peggy_dialect(), evidence) {}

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

  /// `|2|`, `|2..5|` or `|.., separator|`. Within a separator, the closing bar is no suffix.
  bool accept_suffix(Expr& term, std::uint32_t begin) override {
    const std::uint32_t bar = scanner_.skip();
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
      if (separator)
        term = pair_of(ExprKind::Sequence, std::move(term), std::move(*separator), scanner_.range_from(begin));
      // Between the unknown rounds stands one that is known, so that its own choices are checked.
      const Expr rounds = unknown_text("a computed count", begin);
      term = pair_of(ExprKind::Sequence, rounds, std::move(term), rounds.range);
      term.children.push_back(rounds);
      return true;
    }
    term = repeated(std::move(term), min.value_or(0), *max, begin);
    if (separator && *max > 1) term = separated(std::move(term), std::move(*separator));
    return true;
  }

  Expr separated(Expr repeat, Expr separator) {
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

  std::set<std::string_view> imported_;
  std::uint32_t open_separators_ = 0;
};

}  // namespace

ReadResult read_peggy(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  CharacterEvidence evidence;
  for (const FileId file : files) PeggyReader(builder, file, evidence).read_all();
  resolve_from_first_rule(builder);
  // Any rule may be named in `allowedStartRules`, outside the file.
  builder.grammar().conventions.unused_rule = reports::Level::Note;
  const auto unit = evidence.highest_other > 0xFFFF ? PegTraits::Unit::CodePoint : PegTraits::Unit::Utf16;
  return finish_peg(std::move(builder), {.unit = unit, .plucks = true});
}

}  // namespace ambilint
