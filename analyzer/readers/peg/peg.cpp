// `.peg` and `.leg`: peg(1), leg, pigeon, pointlander's peg, PackCC and cpp-peglib. The extension does not tell them
// apart, so a file is in the first dialect that reads it without complaint, or else in the one that reads most of it.
#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/peg/ford_reader.h"
#include "analyzer/readers/peg/peglib.h"

namespace ambilint {
namespace {

/// Ford's own notation, as peg(1) reads it.
class PlainReader : public FordReader {
 public:
  PlainReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file, {.syntax = {.comments = {{"#"}}}, .arrows = {"<-", "←"}, .captures = true},
                   evidence) {}

 private:
  std::u32string read_escape() override {
    if (std::string_view("dDwWsS").find(scanner_.peek()) != std::string_view::npos) scanner_.fail_expected("an escape");
    return FordReader::read_escape();
  }
};

class LegReader : public FordReader {
 public:
  LegReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file,
                   {.syntax = {.comments = {{"#"}}, .name_punctuation = "_-"},
                    .arrows = {"="},
                    .bar = "|",
                    .labels = true,
                    .captures = true},
                   evidence) {
    // The code round the rules can start at any of them, with `yyparsefrom`.
    builder.grammar().conventions.unused_rule = reports::Level::Note;
  }

 private:
  bool starts_statement() override {
    return scanner_.looking_at("%{") || scanner_.looking_at("%%") || FordReader::starts_statement();
  }

  void read_statement() override {
    if (scanner_.accept("%%")) return scanner_.seek(scanner_.text().size());
    if (!scanner_.looking_at("%{")) return FordReader::read_statement();
    const std::size_t end = scanner_.text().find("%}", scanner_.offset());
    if (end == std::string_view::npos) scanner_.fail(scanner_.offset(), "expected `%}` to close this `%{`");
    scanner_.seek(end + 2);
  }

  /// A name may begin with a hyphen, and `-` alone usually stands for blanks.
  std::string_view accept_rule_name() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.peek() != '-') return scanner_.accept_name();
    while (scanner_.peek() == '-' || scanner_.peek() == '_' ||
           std::isalnum(static_cast<unsigned char>(scanner_.peek())) != 0) {
      scanner_.next();
    }
    return scanner_.text().substr(begin, scanner_.offset() - begin);
  }

  /// `@{ }` runs at once, and `~{ }` after a failure.
  bool skip_silent_item() override {
    if ((scanner_.accept("@") || scanner_.take("~")) && !scanner_.looking_at("{")) scanner_.fail_expected("an action");
    return FordReader::skip_silent_item();
  }

  bool accept_suffix(Expr& /*term*/, std::uint32_t /*begin*/) override { return false; }
};

/// Its code knows C's strings, and a directive takes strings or blocks of code.
class PackccReader : public FordReader {
 public:
  PackccReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file, {.syntax = {.comments = {{"#"}}}, .arrows = {"<-"}, .labels = true, .captures = true},
                   evidence) {}

 private:
  bool starts_statement() override { return scanner_.looking_at("%") || FordReader::starts_statement(); }

  void read_statement() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("%%")) return scanner_.seek(scanner_.text().size());
    if (!scanner_.take("%")) return FordReader::read_statement();
    const std::string name(scanner_.expect_name("the name of a directive"));
    if (name == "import")
      scanner_.fail(begin,
                    "ambilint does not follow `%import`; name both files with `--compose`, and leave this line out");
    if (kDirectives.find(' ' + name + ' ') == std::string_view::npos)
      scanner_.fail(begin, "PackCC has no such directive");
    if (scanner_.looking_at("{")) return skip_action();
    if (!accept_literal("\"", Scanner::common_escape)) scanner_.fail_expected("a string or a block of code");
  }

  void skip_action() override { scanner_.skip_code(); }

  /// `~{ }` runs after a failure.
  bool skip_silent_item() override {
    if (scanner_.accept("~") && !scanner_.looking_at("{")) scanner_.fail_expected("an action");
    return FordReader::skip_silent_item();
  }

  std::optional<Expr> accept_primary() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("^")) return Expr{.kind = ExprKind::StartOfInput, .range = scanner_.range_from(begin)};
    if (!scanner_.take("$")) return FordReader::accept_primary();
    if (!scanner_.accept_count()) scanner_.fail_expected("the number of a capture");
    return unknown_text("a reference to a capture", begin);
  }

  bool accept_suffix(Expr& /*term*/, std::uint32_t /*begin*/) override { return false; }

  static constexpr std::string_view kDirectives =
      " auxil common earlycommon earlyheader earlysource header prefix source value ";
};

class PigeonReader : public FordReader {
 public:
  PigeonReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file,
                   {.syntax = {.comments = {{"//{", "}"}, {"//"}, {"/*", "*/"}}},
                    .arrows = {"<-", "←", "⟵", "="},
                    .quotes = "'\"`",
                    .labels = true,
                    .display_names = true,
                    .fold_suffix = true},
                   evidence) {}

 private:
  void read_statement() override {
    if (!scanner_.looking_at("{")) return FordReader::read_statement();
    skip_action();
    scanner_.accept(";");
  }

  void skip_action() override { scanner_.skip_code(); }

  bool skip_silent_item() override {
    if (scanner_.accept("#") && !scanner_.looking_at("{")) scanner_.fail_expected("a block of state code");
    return FordReader::skip_silent_item();
  }

  /// The scanner passes over `//{labels}` as a comment. What follows it only runs after a throw.
  std::optional<Expr> accept_term() override {
    const std::uint32_t begin = scanner_.skip();
    const std::uint32_t gap_begin = scanner_.range_from(0).end;
    const std::string_view gap = scanner_.text().substr(gap_begin, begin - gap_begin);
    const std::size_t mark = gap.find_first_not_of(" \t\n");
    if (begin == recovery_ || mark == std::string_view::npos || !gap.substr(mark).starts_with("//{")) {
      return FordReader::accept_term();
    }
    const Scanner::Nested nested(scanner_);
    recovery_ = begin;
    return mention_only(read_choice());
  }

  std::optional<Expr> accept_primary() override {
    const std::uint32_t begin = scanner_.skip();
    if (!scanner_.take("%{")) return FordReader::accept_primary();
    scanner_.expect_name("a label");
    scanner_.expect("}");
    return unknown_text("error recovery", begin);
  }

  bool accept_suffix(Expr& /*term*/, std::uint32_t /*begin*/) override { return false; }

  std::uint32_t recovery_ = kNone;
};

/// Double quotes and double brackets ignore case.
class PointlanderReader : public FordReader {
 public:
  PointlanderReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence)
      : FordReader(builder, file, {.syntax = {.comments = {{"#"}, {"//"}}}, .arrows = {"<-", "←"}, .captures = true},
                   evidence) {}

 private:
  void read_statement() override {
    if (std::exchange(in_header_, false)) {
      if (!scanner_.accept_word("package")) scanner_.fail_expected("`package`");
      scanner_.expect_name("the name of the package");
      while (scanner_.accept_word("import")) skip_import();
      if (!scanner_.accept_word("type")) scanner_.fail_expected("`import` or `type`");
      scanner_.expect_name("the name of the parser");
      scanner_.expect("Peg");
      if (!scanner_.looking_at("{")) scanner_.fail_expected("`{`");
      skip_action();
    } else {
      FordReader::read_statement();
    }
  }

  void skip_import() {
    if (scanner_.looking_at("(")) return scanner_.skip_code('(', ')');
    scanner_.accept_name();
    if (!accept_literal("\"")) scanner_.fail_expected("the path of a package");
  }

  std::optional<Expr> accept_primary() override {
    const std::uint32_t begin = scanner_.skip();
    const std::string_view rest = scanner_.rest();
    // `[[]` is the class of an opening bracket.
    std::size_t end = 2;
    while (end < rest.size() && rest.starts_with("[[") && rest[end] != ']' && rest[end] != '\n')
      end += rest[end] == '\\' ? 2 : 1;
    if (end > 2 && end < rest.size() && rest.substr(end).starts_with("]]") && scanner_.take("[["))
      return read_class("]]", true, begin);
    std::optional<Expr> primary = FordReader::accept_primary();
    if (rest.starts_with('"')) fold_case(*primary);
    return primary;
  }

  std::u32string read_escape() override {
    const std::uint32_t begin = scanner_.offset();
    if (scanner_.take("0x") || scanner_.take("0X")) {
      if (const auto character = take_hex(1, 6)) return {*character};
      scanner_.seek(begin);
    }
    return FordReader::read_escape();
  }

  bool accept_suffix(Expr& /*term*/, std::uint32_t /*begin*/) override { return false; }

  bool in_header_ = true;
};

template <class Dialect, bool kReadsBytes, bool kSpellsBytes = false>
ReadResult read_dialect(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  CharacterEvidence evidence{.spells_bytes = kSpellsBytes};
  for (const FileId file : files) Dialect(builder, file, evidence).read_all();
  // Without C in it, a file in Ford's notation may be for a tool that reads characters.
  if (kReadsBytes && !kSpellsBytes && evidence.c_code && evidence.highest_other >= 0x80) {
    return read_dialect<Dialect, kReadsBytes, kReadsBytes>(files, sources);
  }
  resolve_from_first_rule(builder);
  return finish_peg(std::move(builder),
                    {.unit = kReadsBytes ? evidence.unit_of_c_parser() : PegTraits::Unit::CodePoint,
                     .left_recursion_allowed = std::is_same_v<Dialect, PackccReader>,
                     .memoised = std::is_same_v<Dialect, PointlanderReader> || std::is_same_v<Dialect, PackccReader>});
}

}  // namespace

ReadResult read_peg(std::span<const FileId> files, Sources& sources) {
  constexpr std::array<Reader*, 6> kDialects{read_dialect<PlainReader, true>,        read_peglib,
                                             read_dialect<PigeonReader, false>,      read_dialect<LegReader, true>,
                                             read_dialect<PointlanderReader, false>, read_dialect<PackccReader, false>};
  const auto complaints = [](const ReadResult& result) {
    return std::pair(result.unread_bytes, result.findings.size());
  };
  std::optional<ReadResult> best;
  for (Reader* const read : kDialects) {
    ReadResult result = read(files, sources);
    if (!best || complaints(result) < complaints(*best)) best = std::move(result);
    if (best->findings.empty()) break;
  }
  return std::move(*best);
}

}  // namespace ambilint
