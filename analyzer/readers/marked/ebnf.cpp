// Our own notation: rules with labels and marks, directives, and imports that are read where they stand.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <memory>
#include <utility>

#include "analyzer/readers/common/regex_pattern.h"
#include "analyzer/readers/common/token_table.h"
#include "analyzer/readers/marked/ebnf_directives.h"
#include "analyzer/readers/marked/ebnf_slips.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

constexpr std::array<std::string_view, 15> kDirectives = {"start", "token",    "skip",       "grouping", "left",
                                                          "right", "nonassoc", "precedence", "forbid",   "prefer",
                                                          "avoid", "import",   "nearest",    "loose",    "tight"};

/// What all the files of one grammar add to.
struct Language {
  GrammarBuilder builder;
  TokenTable tokens{builder};
  Disambiguation disambiguation{builder};
  EbnfDirectives directives;
};

class EbnfFile : public StatementReader {
 public:
  EbnfFile(Language& language, FileId file)
      : StatementReader(language.builder, file, {.comments = {{"//"}, {"/*", "*/"}}, .name_punctuation = "_-"}),
        language_(language),
        directives_(language.directives) {}

  /// The path, if the last statement was an import.
  std::optional<Mention> take_import() { return std::exchange(import_, std::nullopt); }

 private:
  bool starts_statement() override {
    return scanner_.looking_at("%") || (!scanner_.accept_name().empty() && scanner_.looking_at("::="));
  }

  void read_statement() override {
    const std::uint32_t begin = scanner_.skip();
    try {
      read_rule_or_directive();
    } catch (SyntaxError& error) {
      const std::uint32_t at = std::max(begin, error.range.begin);
      error.help = right_form(scanner_.text().substr(begin, at - begin), scanner_.text().substr(at));
      throw;
    }
  }

  void read_rule_or_directive() {
    const bool directive = scanner_.looking_at("%");
    directive ? read_directive() : read_rule();
    if (scanner_.accept(";")) return;
    expect_statement_end(directive ? "the next rule or directive" : "a name, a literal, `(`, `|` or the next rule");
  }

  void read_rule() {
    const Mention name = expect_mention("a rule or a directive");
    scanner_.expect("::=");
    const RuleId rule = builder_.define_rule(name.text, name.range);
    do {
      const std::optional<Mention> label = accept_label();
      auto [body, range] = read_sequence();
      if (label) range.begin = label->range.begin;
      const ProductionId production = builder_.add_production(rule, std::move(body), range);
      if (label) language_.disambiguation.set_label(production, *label);
    } while (accept_bar());
  }

  std::optional<Mention> accept_label() {
    const std::uint32_t begin = scanner_.skip();
    std::optional<Mention> label = accept_name();
    if (label && scanner_.accept(":")) return label;
    scanner_.seek(begin);
    return std::nullopt;
  }

  /// Not the name that starts the next rule.
  std::optional<Mention> accept_name() {
    if (at_statement()) return std::nullopt;
    const std::uint32_t begin = scanner_.offset();
    const std::string_view name = scanner_.accept_name();
    if (name.empty()) return std::nullopt;
    return Mention{std::string(name), scanner_.range_from(begin)};
  }

  /// A use of a label, which may go on with numbers: `Exp.2`, `add.1`.
  std::optional<Mention> accept_label_use() {
    std::optional<Mention> label = accept_name();
    while (label && scanner_.take(".")) {
      const std::optional<std::uint32_t> number = scanner_.accept_count();
      if (!number) scanner_.fail_expected("a number");
      label->text += fmt::format(".{}", *number);
      label->range = scanner_.range_from(label->range.begin);
    }
    return label;
  }

  Mention expect_label_use() {
    std::optional<Mention> label = accept_label_use();
    if (!label) scanner_.fail_expected("the label of a production");
    return std::move(*label);
  }

  std::vector<Mention> read_label_uses() {
    std::vector<Mention> labels{expect_label_use()};
    while (std::optional<Mention> label = accept_label_use()) labels.push_back(std::move(*label));
    return labels;
  }

  std::optional<Mention> accept_string() { return accept_literal("\"'", escape_or_backslash); }

  std::optional<Expr> accept_term() override {
    const std::uint32_t begin = scanner_.skip();
    Scanner::Nested nested(scanner_);
    if (scanner_.accept("(")) return with_suffixes(read_enclosed(")"), begin, nested);
    if (const auto literal = accept_string()) return with_suffixes(language_.tokens.literal(*literal), begin, nested);
    const std::optional<Mention> name = accept_name();
    if (!name) return std::nullopt;
    Expr symbol = builder_.reference(name->text, name->range);
    while (scanner_.accept("!")) {
      Mention label = expect_label_use();
      symbol.barred.push_back(directives_.marks.size());
      directives_.marks.push_back(std::move(label));
    }
    return with_suffixes(std::move(symbol), begin, nested);
  }

  void read_directive() {
    const std::uint32_t begin = scanner_.offset();
    scanner_.expect("%");
    const std::string_view name = scanner_.expect_name("the name of a directive");
    if (name == "start") {
      std::optional<Mention> rule = accept_name();
      if (!rule) scanner_.fail_expected("the name of the start rule");
      directives_.starts.push_back(std::move(*rule));
    } else if (name == "token") {
      read_tokens();
    } else if (name == "skip") {
      language_.tokens.skip(read_pattern());
    } else if (name == "tight") {
      language_.tokens.rules().skips_white_space = false;
    } else if (name == "grouping") {
      read_grouping(begin);
    } else if (name == "left" || name == "right" || name == "nonassoc") {
      const Associativity leaning = name == "left" ? Associativity::Left : Associativity::Right;
      directives_.associatives.push_back(
          {read_label_uses(), name == "nonassoc" ? Associativity::NonAssociative : leaning});
    } else if (name == "precedence") {
      std::vector<std::vector<Mention>> levels{read_label_uses()};
      while (scanner_.accept(">")) levels.push_back(read_label_uses());
      directives_.tables.push_back({std::move(levels), scanner_.range_from(begin)});
    } else if (name == "forbid") {
      Mention parent = expect_label_use();
      directives_.forbids.push_back({std::move(parent), read_label_uses()});
    } else if (name == "prefer" || name == "avoid") {
      for (Mention& label : read_label_uses())
        directives_.preferences.push_back({std::move(label), name == "prefer" ? 1 : -1});
    } else if (name == "nearest") {
      read_nearest();
    } else if (name == "loose") {
      std::ranges::move(read_label_uses(), std::back_inserter(directives_.loose));
    } else if (name == "import") {
      import_ = accept_string();
      if (!import_) scanner_.fail_expected("a path in quotes");
    } else {
      const std::string_view closest = closest_name(name, kDirectives);
      scanner_.fail(begin, fmt::format("expected a directive such as `%{}`, found `%{}`",
                                       closest.empty() ? "token" : closest, name));
    }
  }

  void read_nearest() {
    const std::size_t known = directives_.nearest.size();
    while (true) {
      if (const std::optional<Mention> literal = accept_string()) {
        directives_.nearest.push_back(language_.tokens.bracket(*literal));
      } else if (const std::optional<Mention> name = accept_name()) {
        directives_.nearest.push_back({*name});
      } else {
        break;
      }
    }
    if (directives_.nearest.size() == known) scanner_.fail_expected(R"(a token, as in `%nearest "else"`)");
  }

  void read_tokens() {
    std::optional<Mention> name = accept_name();
    if (!name) scanner_.fail_expected("the name of a token");
    for (; name; name = accept_name()) {
      builder_.define_token(name->text, name->range);  // even if its pattern is faulty
      language_.tokens.declare(*name, scanner_.accept("=") ? std::optional(read_pattern()) : std::nullopt);
    }
  }

  Expr read_pattern() {
    const std::uint32_t begin = scanner_.skip();
    if (!scanner_.take("/")) scanner_.fail_expected("a pattern between slashes");
    for (bool in_class = false; in_class || scanner_.peek() != '/';) {
      if (scanner_.at_end() || scanner_.peek() == '\n') scanner_.fail(begin, "expected `/` to close this pattern");
      const char32_t character = scanner_.next();
      if (character == '\\' && scanner_.peek() != '\n') scanner_.next();
      if (character == '[' || character == ']') in_class = character == '[';
    }
    const std::string_view pattern = scanner_.text().substr(begin + 1, scanner_.offset() - begin - 1);
    scanner_.next();
    const bool has_flags = std::isalpha(static_cast<unsigned char>(scanner_.peek())) != 0;
    const std::string_view flags = has_flags ? scanner_.accept_name() : "";
    if (flags.find_first_not_of("imsux") != std::string_view::npos) {
      scanner_.fail(begin, fmt::format("expected flags among `imsux` after this pattern, found `{}`", flags));
    }
    return read_regex_pattern(pattern, flags, scanner_.range_from(begin));
  }

  void read_grouping(std::uint32_t begin) {
    std::vector<Bracket> items;
    // A literal after the first item closes the grouping.
    while (items.size() < 2 || !items.back().literal) {
      const std::uint32_t item = scanner_.skip();
      if (const std::optional<Mention> literal = accept_string()) {
        items.push_back(language_.tokens.bracket(*literal));
      } else if (!items.empty() && scanner_.accept("*")) {
        items.push_back({{"*", scanner_.range_from(item)}});
      } else if (const std::optional<Mention> name = accept_name()) {
        items.push_back({*name});
      } else {
        break;
      }
    }
    if (items.size() < 3) {
      scanner_.fail(begin, R"x(expected an opening token, rules and a closing token, as in `%grouping "(" Exp ")"`)x");
    }
    std::vector<Mention> rules;
    for (std::size_t index = 1; index + 1 < items.size(); ++index) rules.push_back(items[index].name);
    directives_.groupings.push_back({items.front(), std::move(rules), items.back(), scanner_.range_from(begin)});
  }

  Language& language_;
  EbnfDirectives& directives_;
  std::optional<Mention> import_;
};

/// Reads `first` and what it imports, less the files in `seen`. False if an import is missing.
bool read_with_imports(FileId first, Language& language, Sources& sources, std::set<FileId>& seen) {
  bool all_found = true;
  std::vector<std::unique_ptr<EbnfFile>> open;
  if (seen.insert(first).second) open.push_back(std::make_unique<EbnfFile>(language, first));
  while (!open.empty()) {
    if (!open.back()->read_next()) {
      open.pop_back();
      continue;
    }
    const std::optional<Mention> import = open.back()->take_import();
    if (!import) continue;
    const std::string path = sources.beside(import->range.file, import->text);
    if (!sources.exists(path)) {
      language.builder.invalid_declaration(import->range, fmt::format("there is no file `{}` to import", import->text));
      language.builder.give_up(0);
      all_found = false;
    } else if (const FileId file = sources.load(path); seen.insert(file).second) {
      if (open.size() > kMaxNesting)
        throw JobError(fmt::format("{} is past the limit of 1,000 levels of imports", path));
      open.push_back(std::make_unique<EbnfFile>(language, file));
    }
  }
  return all_found;
}

}  // namespace

ReadResult read_ebnf(std::span<const FileId> files, Sources& sources) {
  Language language{GrammarBuilder(sources)};
  std::set<FileId> seen;
  bool all_found = true;
  for (const FileId file : files) all_found = read_with_imports(file, language, sources, seen) && all_found;
  language.tokens.finish();
  language.builder.resolve(all_found ? std::optional(reports::Level::Error) : std::nullopt);
  apply_directives(language.directives, files.front(), language.builder, language.disambiguation);
  language.builder.grammar().conventions.marks = Conventions::Marks::Inline;
  return std::move(language.builder).finish();
}

}  // namespace ambilint
