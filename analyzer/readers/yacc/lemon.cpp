// Lemon, SQLite's Yacc. It is read as if no macro were defined.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "analyzer/readers/common/conditional_text.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/yacc/thin_reader.h"

namespace ambilint::yacc {
namespace {

constexpr std::size_t kMostSpellingsOfARule = 1000;

class LemonReader : public ThinReader {
 public:
  LemonReader(YaccFile& yacc, GrammarBuilder& builder, FileId file)
      : ThinReader(
            yacc, builder, file,
            {.comments = {{"//"}, {"/*", "*/"}}, .ignored = excluded_text(builder.sources().file(file), file, '%')}) {}

 private:
  static bool is_terminal(const Symbol& symbol) { return std::isupper(symbol.key[0] & 0xFF) != 0; }

  bool starts_statement() override {
    if (scanner_.looking_at("%")) return true;
    if (scanner_.accept_name().empty()) return false;
    skip_alias();
    return scanner_.looking_at("::=");
  }

  void skip_alias() {
    if (!scanner_.accept("(")) return;
    scanner_.expect_name("a name for the value");
    scanner_.expect(")");
  }

  void read_statement() override {
    const std::uint32_t begin = scanner_.skip();
    if (!scanner_.accept("%")) return read_rule();
    const std::string_view name = scanner_.expect_name("the name of a directive");
    if (const std::optional<Associativity> lean = associativity_named(name)) {
      ++levels_;
      for (const Symbol& token : read_list()) yacc_.rank(token, {levels_, *lean});
    } else if (name == "token") {
      std::ranges::move(read_list(), std::back_inserter(yacc_.declared));
    } else if (name == "token_class") {
      const Symbol head = expect_symbol("the name of the class");
      classes_[head.key] = read_list();
    } else if (name == "fallback" || name == "wildcard") {
      std::ranges::move(read_list(), std::back_inserter(yacc_.declared));
      builder_.grammar().unsupported.push_back(
          {.range = scanner_.range_from(begin),
           .what = fmt::format("`%{}`", name),
           .effect = "where a token does not fit, Lemon tries another in its place, so nothing is proved, and it may "
                     "accept an input that is reported as lost",
           .weakens_proofs = true});
    } else if (name == "start_symbol") {
      yacc_.starts = {expect_symbol("the name of the start rule")};
    } else {
      skip_argument(name);
    }
  }

  void skip_argument(std::string_view directive) {
    if (directive == "type" || directive == "destructor") scanner_.expect_name("the name of a symbol");
    if (scanner_.looking_at("{")) return scanner_.skip_code();
    if (!accept_symbol() && !scanner_.accept_count()) scanner_.fail_expected("code in braces, a name or a number");
  }

  std::vector<Symbol> read_list() {
    std::vector<Symbol> symbols;
    while (!scanner_.accept(".")) {
      if (!scanner_.accept("|") && !scanner_.accept("/")) symbols.push_back(expect_symbol("a token or `.`"));
    }
    return symbols;
  }

  /// `A|B` is one place that takes either token, so the rule is written out for each.
  std::vector<Symbol> read_place() {
    const Symbol first = expect_symbol("a symbol or `.`");
    std::vector<Symbol> choices{first};
    if (const auto known = classes_.find(first.key); known != classes_.end() && !known->second.empty()) {
      choices = known->second;
      for (Symbol& member : choices) member.range = first.range;
    }
    while (scanner_.accept("|") || scanner_.accept("/")) choices.push_back(expect_symbol("a token"));
    skip_alias();
    std::ranges::copy_if(choices, std::back_inserter(yacc_.declared), is_terminal);
    return choices;
  }

  void read_rule() {
    const Symbol head = expect_symbol("a rule or a directive");
    skip_alias();
    scanner_.expect("::=");
    std::vector<yacc::Alternative> spellings{empty_alternative(head)};
    while (!scanner_.accept(".")) {
      const std::uint32_t begin = scanner_.offset();
      const std::vector<Symbol> choices = read_place();
      if (spellings.size() * choices.size() > kMostSpellingsOfARule)
        scanner_.fail(begin, "this rule is past the limit of 1,000 choices of tokens");
      std::vector<yacc::Alternative> longer;
      for (yacc::Alternative& spelling : spellings) {
        for (const Symbol& choice : std::span(choices).first(choices.size() - 1))
          append(longer.emplace_back(spelling), choice);
        append(longer.emplace_back(std::move(spelling)), choices.back());
      }
      spellings = std::move(longer);
    }
    yacc::Alternative ranked;
    for (std::uint32_t begin = scanner_.skip(); scanner_.looking_at("[") || scanner_.looking_at("{");
         begin = scanner_.skip()) {
      if (scanner_.accept("[")) {
        set_precedence(ranked, begin);
        scanner_.expect("]");
      } else {
        scanner_.skip_code();
      }
    }
    yacc_.rule_names.push_back(head);
    for (yacc::Alternative& spelling : spellings) {
      spelling.precedence = ranked.precedence;
      yacc_.alternatives.push_back(std::move(spelling));
    }
  }

  std::map<std::string, std::vector<Symbol>> classes_;
  std::uint32_t levels_ = 0;
};

}  // namespace
}  // namespace ambilint::yacc

namespace ambilint {

ReadResult read_lemon(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  yacc::YaccFile grammar{.deciding = yacc::DecidingToken::FirstRanked};
  grammar.generator.name = "Lemon";
  grammar.generator.ranks_reductions = true;
  for (const FileId file : files) yacc::LemonReader(grammar, builder, file).read_all();
  return yacc::model_of(std::move(grammar), std::move(builder));
}

}  // namespace ambilint
