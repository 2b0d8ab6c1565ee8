#include "analyzer/context_free/findings/table_fixes.h"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <set>

#include "analyzer/context_free/findings/mark_fixes.h"

namespace ambilint {
namespace {

using reports::Fix;
/// The tightest first.
using Levels = std::map<int, std::vector<const OperatorForm*>, std::greater<>>;

constexpr std::size_t kLongestQuotedTable = 70;

Levels levels_of(const std::vector<OperatorForm>& operators) {
  Levels levels;
  for (const OperatorForm& one : operators) levels[one.rank].push_back(&one);
  return levels;
}

bool is_infix(const OperatorForm& one) { return one.left != nullptr && one.right != nullptr; }

std::string_view directive_of(const OperatorForm& one) {
  return one.associativity == Associativity::Right ? "%right" : "%left";
}

/// The lines themselves if they are few, since a report shows the edit of a long one.
std::string added_lines(const std::vector<std::string>& lines) {
  const std::string quoted = fmt::format("add `{}`", fmt::join(lines, "`, `"));
  return quoted.size() <= kLongestQuotedTable ? quoted : "add a table in the customary order";
}

class OwnTable {
 public:
  OwnTable(std::vector<OperatorForm> operators, const CheckContext& context)
      : context_(context), grammar_(context.grammar), operators_(std::move(operators)) {
    std::set<std::string> taken;
    for (const Production& production : grammar_.productions) taken.insert(production.label);
    for (OperatorForm& one : operators_) {
      const Production& production = grammar_.productions[one.production];
      if (production.labelled) {
        one.name = production.label;
        continue;
      }
      const std::string stem = one.name;
      for (int number = 2; !taken.insert(one.name).second; ++number) one.name = stem + std::to_string(number);
      const SourceRange begin{production.range.file, production.range.begin, production.range.begin};
      labels_.push_back({context.sources.locate(begin), one.name + ": "});
    }
  }

  [[nodiscard]] Fix fix() const {
    const Levels levels = levels_of(operators_);
    std::vector<std::string> lines = has_table() ? missing_ranks() : whole_table(levels);
    for (const auto& [rank, level] : levels) add_associativity(level, lines);
    std::vector<std::string_view> loose;
    for (const OperatorForm& one : operators_) {
      const auto is_tighter = [&](const OperatorForm& other) {
        return other.right != nullptr && other.rank > one.rank;
      };
      if (one.left == nullptr && std::ranges::any_of(operators_, is_tighter)) loose.push_back(one.name);
    }
    if (!loose.empty()) lines.push_back(fmt::format("%loose {}", fmt::join(loose, " ")));
    if (lines.empty()) return {};

    const auto file_of = [&](const OperatorForm& one) { return grammar_.productions[one.production].range.file; };
    const auto [first, last] = std::ranges::minmax_element(operators_, {}, file_of);
    Fix fix = append_lines(lines, grammar_.productions[first->production], grammar_.productions[last->production],
                           context_.sources);
    fix.description = (labels_.empty()       ? ""
                       : labels_.size() == 1 ? "label the alternative, and "
                                             : "label the alternatives, and ") +
                      added_lines(lines);
    fix.edits.insert(fix.edits.begin(), labels_.begin(), labels_.end());
    return fix;
  }

 private:
  [[nodiscard]] bool bars(const Expr* place, const OperatorForm& child) const {
    return place != nullptr && std::ranges::any_of(place->barred, [&](ProductionId barred) {
             return grammar_.origin_of(barred) == child.production;
           });
  }
  [[nodiscard]] bool related(const OperatorForm& one, const OperatorForm& other) const {
    return bars(one.left, other) || bars(one.right, other) || bars(other.left, one) || bars(other.right, one);
  }
  /// Whether the two can meet without the text saying which holds the other.
  [[nodiscard]] bool compete(const OperatorForm& one, const OperatorForm& other) const {
    const bool meet =
        (one.right != nullptr && other.left != nullptr) || (one.left != nullptr && other.right != nullptr);
    return meet && !related(one, other);
  }

  [[nodiscard]] bool has_table() const {
    return std::ranges::any_of(operators_, [&](const OperatorForm& one) {
      return std::ranges::any_of(
          operators_, [&](const OperatorForm& other) { return one.rank != other.rank && related(one, other); });
    });
  }

  static std::string names_of(const std::vector<const OperatorForm*>& level) {
    std::string names;
    for (const OperatorForm* one : level) names += (names.empty() ? "" : " ") + one->name;
    return names;
  }

  static std::vector<std::string> whole_table(const Levels& levels) {
    std::vector<std::string> names;
    for (const auto& [rank, level] : levels) names.push_back(names_of(level));
    if (names.size() < 2) return {};
    return {fmt::format("%precedence {}", fmt::join(names, " > "))};
  }

  /// Says nothing of two operators that the file ranks already, in whatever order.
  [[nodiscard]] std::vector<std::string> missing_ranks() const {
    std::map<std::string, std::vector<const OperatorForm*>> tighter_than;
    for (const OperatorForm& one : operators_) {
      std::vector<const OperatorForm*> looser;
      for (const OperatorForm& other : operators_) {
        if (other.rank < one.rank && compete(one, other)) looser.push_back(&other);
      }
      if (!looser.empty()) tighter_than[names_of(looser)].push_back(&one);
    }
    std::vector<std::string> lines;
    lines.reserve(tighter_than.size());
    for (const auto& [looser, tighter] : tighter_than)
      lines.push_back(fmt::format("%precedence {} > {}", names_of(tighter), looser));
    return lines;
  }

  void add_associativity(const std::vector<const OperatorForm*>& level, std::vector<std::string>& lines) const {
    std::vector<const OperatorForm*> open;
    for (const OperatorForm* one : level) {
      if (std::ranges::any_of(level, [&](const OperatorForm* other) { return compete(*one, *other); }))
        open.push_back(one);
    }
    if (open.empty()) return;
    std::string_view directive = directive_of(*open.front());
    for (const OperatorForm* one : open) {
      if (bars(one->left, *one) != bars(one->right, *one)) directive = bars(one->left, *one) ? "%right" : "%left";
    }
    lines.push_back(fmt::format("{} {}", directive, names_of(open)));
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  std::vector<OperatorForm> operators_;
  std::vector<reports::Edit> labels_;
};

class YaccTable {
 public:
  YaccTable(const std::vector<OperatorForm>& operators, const CheckContext& context, Workbench& workbench)
      : context_(context),
        grammar_(context.grammar),
        operators_(operators),
        file_(grammar_.productions[operators.front().production].range.file),
        text_(context.sources.file(file_).text) {
    for (TokenId token = 0; token < grammar_.tokens.size(); ++token) {
      const std::optional<LrPrecedence>& precedence = grammar_.tokens[token].precedence;
      if (!precedence || precedence->range.file != file_) continue;
      if (const std::optional<int> rank = customary_rank(token, workbench)) declared_.emplace_back(*rank, *precedence);
      std::uint32_t& begin = level_begins_.try_emplace(precedence->level, kNone).first->second;
      begin = std::min(begin, precedence->range.begin);
    }
  }

  [[nodiscard]] Fix fix() {
    const std::size_t rules = text_.starts_with("%%") ? 0 : text_.find("\n%%");
    if (rules == std::string::npos) return {};
    const Levels levels = levels_of(operators_);
    std::map<std::uint32_t, std::string> insertions;
    std::vector<std::string> lines;
    for (const OperatorForm& one : operators_) {
      if (one.left != nullptr) infix_tokens_.insert(one.token);
    }
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
      std::string names;
      for (const OperatorForm* one : level->second) {
        if (!add_names(*one, names)) return {};
      }
      if (names.empty()) continue;
      const OperatorForm& first = *level->second.front();
      const auto same = std::ranges::find(declared_, level->first, &Declared::first);
      if (same != declared_.end() && is_infix(first)) {
        insertions[same->second.range.end] += names;
        continue;
      }
      const bool has_infix = std::ranges::any_of(level->second, [](const OperatorForm* one) { return is_infix(*one); });
      const std::string_view unary = grammar_.conventions.generator.name == "Bison" ? "%precedence" : "%nonassoc";
      lines.push_back(fmt::format("{}{}", has_infix ? directive_of(first) : unary, names));
      insertions[place_for(level->first, rules + (rules == 0 && text_[0] == '%' ? 0 : 1))] += lines.back() + '\n';
    }
    Fix fix{lines.size() == insertions.size() || declared_.empty() ? added_lines(lines) : "rank them as is customary"};
    if (lines.empty()) fix.description = "put each on the level where it is customary";
    if (!marks_.empty()) fix.description += ", with a `%prec` where one token has two uses";
    for (auto& [at, text] : insertions)
      fix.edits.push_back({context_.sources.locate({file_, at, at}), std::move(text)});
    fix.edits.insert(fix.edits.end(), marks_.begin(), marks_.end());
    return fix;
  }

 private:
  using Declared = std::pair<int, LrPrecedence>;

  /// The start of the line of the loosest level that is tighter by custom.
  [[nodiscard]] std::uint32_t place_for(int rank, std::size_t otherwise) const {
    std::size_t place = otherwise;
    for (const auto& [other, precedence] : declared_) {
      if (other > rank) place = std::min(place, text_.rfind('\n', level_begins_.at(precedence.level)) + 1);
    }
    return place;
  }

  /// The tokens that need a level: the one that continues an operand, and the last, whose level the rule takes.
  bool add_names(const OperatorForm& one, std::string& names) {
    const Production& production = grammar_.productions[one.production];
    const std::vector<Expr>& parts = production.body.children;
    const auto last =
        std::find_if(parts.rbegin(), parts.rend(), [](const Expr& part) { return part.kind == ExprKind::Token; });
    if (last == parts.rend() || (one.left != nullptr && parts[1].kind != ExprKind::Token)) return false;
    const auto add = [&](TokenId token) {
      if (!grammar_.tokens[token].precedence && named_.insert(token).second) names += ' ' + grammar_.tokens[token].name;
    };
    if (one.left != nullptr) add(one.token);
    if (one.right == nullptr || production.precedence) return true;
    if (one.left != nullptr || !infix_tokens_.contains(last->id)) {
      add(last->id);
      return true;
    }
    std::string name = "UNARY_" + one.name;
    for (char& letter : name) letter = static_cast<char>(std::toupper(letter & 0xFF));
    if (pseudo_tokens_.insert(name).second) names += ' ' + name;
    marks_.push_back(
        {context_.sources.locate({file_, parts.back().range.end, parts.back().range.end}), " %prec " + name});
    return true;
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  const std::vector<OperatorForm>& operators_;
  FileId file_;
  const std::string& text_;
  std::vector<Declared> declared_;
  std::map<std::uint32_t, std::uint32_t> level_begins_;
  std::set<TokenId> infix_tokens_;
  std::set<TokenId> named_;
  std::set<std::string> pseudo_tokens_;
  std::vector<reports::Edit> marks_;
};

}  // namespace

std::vector<Fix> table_fixes(std::vector<OperatorForm> operators, const CheckContext& context, Workbench& workbench) {
  const Conventions& conventions = context.grammar.conventions;
  std::vector<Fix> fixes;
  const auto propose = [&] {
    Fix fix = conventions.marks == Conventions::Marks::Inline ? OwnTable(operators, context).fix()
              : conventions.generator.is_lr()                 ? YaccTable(operators, context, workbench).fix()
                                                              : Fix();
    fix.authors_choice = true;
    if (!fix.edits.empty() && std::ranges::count(fixes, fix.description, &Fix::description) == 0)
      fixes.push_back(std::move(fix));
  };
  propose();
  if (operators.size() == 1) {
    Associativity& leaning = operators[0].associativity;
    leaning = leaning == Associativity::Left ? Associativity::Right : Associativity::Left;
    propose();
  } else if (operators.size() == 2) {
    if (operators[0].rank == operators[1].rank) {
      ++operators[0].rank;
      propose();
    }
    std::swap(operators[0].rank, operators[1].rank);
    propose();
  }
  return fixes;
}

}  // namespace ambilint
