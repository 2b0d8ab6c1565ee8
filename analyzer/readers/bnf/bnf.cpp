// BNF and EBNF that keep to no standard. How they are written is worked out from each whole file, and said in a note.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analyzer/readers/bnf/body_reader.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_level.h"

namespace ambilint {
namespace {

using bnf::Mark;

constexpr std::size_t kMostTokensListed = 8;

/// `ID` and `Count`, in a file whose rules are not named so.
bool is_named_as_a_token(std::string_view name, const std::set<std::string>& rule_names) {
  const auto is_small = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  if (name.empty() || !is_capital(name[0])) return false;
  // Capitals sort first, so the first name tells whether any rule has one.
  return std::ranges::none_of(name, is_small) || !is_capital(rule_names.begin()->front());
}

class BnfReader {
 public:
  explicit BnfReader(const Sources& sources) : specification_(sources), builder_(specification_.builder) {}

  ReadResult read(std::span<const FileId> files) && {
    std::vector<bnf::MarkedFile> marked;
    for (const FileId file : files) {
      for (const Mark& mark : marked.emplace_back(bnf::marks_of(file, builder_.sources())).marks) {
        if (mark.kind == Mark::Kind::Head) rule_names_.insert(mark.text);
      }
    }
    for (const bnf::MarkedFile& file : marked) read_file(file);
    return std::move(specification_).resolve(reports::Level::Warning);
  }

 private:
  void read_file(const bnf::MarkedFile& file) {
    if (file.marks.empty()) return;
    for (const SourceRange head : file.stray_heads) {
      builder_.syntax_error({head, fmt::format("expected `{}`, as in the other rules", file.defines)});
      builder_.give_up(head.end - head.begin);
    }
    bnf::Dialect dialect{file, bnf::Meanings(file), rule_names_};
    for (const std::span<const Mark> rule : bnf::rules_of(file)) {
      const RuleId id = specification_.define({rule[0].text, rule[0].range});
      try {
        add(id, with_no_body_as_prose(bnf::read_body(rule, dialect, builder_), rule, file));
      } catch (const SyntaxError& error) {
        builder_.syntax_error(error);
        builder_.give_up(rule.back().range.end - rule.front().range.begin);
      }
    }
    std::ranges::copy(file.comments, std::back_inserter(builder_.grammar().comments));
    explain(dialect, declare_tokens(file));
  }

  /// A rule with no body is left to a comment or to the lexer, unless that or its name says that it is empty.
  [[nodiscard]] bnf::Body with_no_body_as_prose(bnf::Body body, std::span<const Mark> rule,
                                                const bnf::MarkedFile& file) const {
    if (rule.size() > 2 || (rule.size() == 2 && (file.bare_terminals || !(rule[1].is(";") || rule[1].is(".")))))
      return body;
    const Sources& sources = builder_.sources();
    const auto comment = std::ranges::lower_bound(file.comments, rule[0].range);
    const bool is_described =
        comment != file.comments.end() && sources.locate(*comment).line == sources.locate(rule[0].range).line;
    const SourceRange said = is_described ? *comment : rule[0].range;
    if (!says_empty(sources.text(said)) && !says_empty(rule[0].text)) body.alternatives[0] = {prose(said), said};
    return body;
  }

  void add(RuleId rule, bnf::Body body) {
    Grammar& grammar = builder_.grammar();
    const ProductionId first = grammar.productions.size();
    if (!specification_.add_alternatives(rule, std::move(body.alternatives))) return;
    ProductionId id = first;
    for (const Mark& sign : body.doubts) {
      while (id + 1 < grammar.productions.size() && grammar.productions[id].range.end < sign.range.end) ++id;
      if (std::exchange(grammar.productions[id].conditional, true)) continue;
      grammar.unsupported.push_back(
          {.range = sign.range,
           .rule = rule,
           .what = fmt::format("`{}`, which may be a terminal or an operator in this file,", sign.text),
           .effect = "nothing is proved, and no example goes through it; which is it? Put quotes round it wherever it "
                     "is a terminal",
           .weakens_proofs = true});
    }
  }

  std::vector<std::string> declare_tokens(const bnf::MarkedFile& file) {
    std::vector<std::string> names;
    for (const Mark& mark : file.marks) {
      if (mark.kind != Mark::Kind::Word || file.bare_terminals || rule_names_.contains(mark.text) ||
          means_empty(mark.text) || builder_.find_token(mark.text) != kNone ||
          !is_named_as_a_token(mark.text, rule_names_)) {
        continue;
      }
      builder_.define_token(mark.text, mark.range);
      names.push_back('`' + mark.text + '`');
    }
    return names;
  }

  void explain(const bnf::Dialect& dialect, std::vector<std::string> tokens) {
    const bnf::MarkedFile& file = dialect.file;
    std::vector<std::string>& notes =
        builder_
            .report("guessed-notation", reports::Level::Note, file.marks.front().range,
                    "this file keeps to no standard, so its signs were worked out from how it uses them")
            .notes;
    notes.push_back(fmt::format("`{}` defines a rule, and `|` parts its alternatives", file.defines));
    notes.emplace_back(file.bare_terminals ? "names stand in angle brackets, and all else is a terminal"
                                           : "terminals stand in quotes");
    if (!file.comment_signs.empty())
      notes.push_back(fmt::format("`{}` begins a comment", fmt::join(file.comment_signs, "` or `")));
    notes.insert(notes.end(), dialect.used.begin(), dialect.used.end());
    if (const std::size_t count = tokens.size(); count > kMostTokensListed) {
      tokens.resize(kMostTokensListed);
      tokens.push_back(fmt::format("and {} more", count - kMostTokensListed));
    }
    if (!tokens.empty()) notes.push_back(fmt::format("capitalised names are tokens: {}", fmt::join(tokens, ", ")));
  }

  Specification specification_;
  GrammarBuilder& builder_;
  std::set<std::string> rule_names_;
};

}  // namespace

ReadResult read_bnf(std::span<const FileId> files, Sources& sources) {
  return over_guessed_level(BnfReader(sources).read(files), sources);
}

}  // namespace ambilint
