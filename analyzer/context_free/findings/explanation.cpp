#include "analyzer/context_free/findings/explanation.h"

#include <fmt/core.h>

#include "analyzer/context_free/findings/alternative_edits.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/harm.h"
#include "analyzer/context_free/findings/mark_fixes.h"
#include "analyzer/context_free/findings/table_fixes.h"

namespace ambilint {
namespace {

using reports::Finding;
using reports::Fix;

constexpr std::size_t kLongestQuotedStretch = 40;

class Explainer {
 public:
  Explainer(const Group& group, const Case& shown, const CheckContext& context, Workbench& workbench)
      : group_(group),
        shown_(shown),
        cause_(shown.cause),
        context_(context),
        grammar_(context.grammar),
        generator_(grammar_.conventions.generator),
        workbench_(workbench),
        parts_(context),
        first_(parts_.title(cause_.first)),
        second_(parts_.title(cause_.second)),
        involved_(cause_.involved == kNone ? "a part" : parts_.rule_title(cause_.involved)),
        lexemes_(workbench.write(shown.example->sentence.word).value().lexemes),
        top_(first_difference(shown.example->first, shown.example->second)) {}

  Finding run() && {
    if (group_.of_keywords) {
      keywords();
    } else {
      by_kind();
      for (const ProductionId party : parties()) parts_.relate(finding_, party, "the same happens with this");
    }
    finding_.witness = parts_.witness(*shown_.example, workbench_);
    for (const Case& one : group_.cases) finding_.causes.push_back(one.key);
    std::ranges::sort(finding_.causes);
    return std::move(finding_);
  }

 private:
  void by_kind() {
    switch (cause_.kind) {
      case AmbiguityKind::Associativity:
      case AmbiguityKind::Precedence:
        return operators();
      case AmbiguityKind::OpenEnded:
        return open_ended();
      case AmbiguityKind::DanglingElse:
        return dangling_else();
      case AmbiguityKind::OverlappingAlternatives:
        return cause_.first == cause_.second ? inner_overlap() : overlap();
      case AmbiguityKind::NestedRepetition:
        return repetition();
      case AmbiguityKind::UnclearBoundary:
        return boundary();
      case AmbiguityKind::TwoWaysToBeEmpty:
        return empty();
      case AmbiguityKind::AdjacentBlanks:
        begin(cause_.first, "adjacent-blanks", fmt::format("blanks can belong to {} or to its neighbour", involved_));
        help(fmt::format("allow {} on one side of each token only, for example after it", involved_));
        return point_at_readings();
      case AmbiguityKind::Cycle:
        begin(cause_.first, "cycle", fmt::format("{} can lead back to {} without reading anything", first_, involved_));
        help(fmt::format("remove {}, or have it read a token on the way back to {}", first_, involved_));
        return point_at_readings();
    }
  }

  void begin(ProductionId at, std::string kind, std::string message) {
    // A grouping is never what an author has to change.
    if (grammar_.productions[at].grouping) at = at == cause_.first ? cause_.second : cause_.first;
    finding_ = parts_.at(at, "ambiguity", grammar_.conventions.ambiguity, std::move(message));
    finding_.kind = std::move(kind);
    at_ = at;
  }
  void help(std::string text) { finding_.help.push_back(std::move(text)); }
  void offer(std::optional<Fix> fix) {
    if (fix) finding_.fixes.push_back(std::move(*fix));
  }
  void point(ProductionId production, std::string caption) {
    if (production != at_) return parts_.relate(finding_, production, std::move(caption));
    if (finding_.caption.empty()) finding_.caption = std::move(caption);
  }

  [[nodiscard]] bool is_ours() const { return grammar_.conventions.marks == Conventions::Marks::Inline; }
  [[nodiscard]] bool is_top_down() const { return generator_.method == Generator::Method::FirstViable; }
  /// Whether it begins with its own rule, so that its place in a top-down parser's rule is only its rank.
  [[nodiscard]] bool is_climbed(ProductionId id) const {
    const Production& production = grammar_.productions[id];
    const std::vector<Expr>& parts = production.body.children;
    return is_top_down() && production.body.kind == ExprKind::Sequence && !parts.empty() &&
           parts.front().kind == ExprKind::Rule && grammar_.origin_of_rule(parts.front().id) == production.rule;
  }
  [[nodiscard]] const Derivation& tree(std::uint32_t reading) const {
    return reading == 0 ? shown_.example->first : shown_.example->second;
  }
  [[nodiscard]] std::string rule_of(ProductionId id) const { return parts_.rule_title(grammar_.productions[id].rule); }

  /// In the order of the file.
  [[nodiscard]] std::vector<ProductionId> parties() const {
    std::set<ProductionId> all;
    for (const Case& one : group_.cases) all.insert({one.cause.first, one.cause.second});
    return {all.begin(), all.end()};
  }

  /// The token in doubt.
  [[nodiscard]] std::string token() const {
    if (cause_.at >= lexemes_.size() || lexemes_[cause_.at].empty()) return "what follows";
    const bool is_blank = lexemes_[cause_.at].find_first_of(" \t\r\n") != std::string::npos;
    const Symbol terminal = shown_.example->sentence.word[cause_.at];
    return "`" + (is_blank && !grammar_.over_characters ? workbench_.name_of(terminal) : lexemes_[cause_.at]) + "`";
  }

  /// The part of the example that the readings differ in.
  [[nodiscard]] std::string stretch() const {
    std::string text;
    for (std::uint32_t at = tree(0)[top_].begin; at < tree(0)[top_].end; ++at) {
      text += (text.empty() || grammar_.over_characters ? "" : " ") + lexemes_[at];
    }
    return text.size() > kLongestQuotedStretch || text.find_first_of("\r\n") != std::string::npos ? "such text"
                                                                                                  : "`" + text + "`";
  }

  void point_at_readings() {
    for (const ProductionId id : {cause_.first, cause_.second, shown_.conflict.first, shown_.conflict.second}) {
      const auto uses = [&](std::uint32_t reading) {
        return tree(reading)[top_].production == id ||
               (id != cause_.first && id != cause_.second &&
                std::ranges::count(tree(reading).nodes, id, &Derivation::Node::production) > 0);
      };
      if (id != kNone && uses(0) != uses(1)) point(id, fmt::format("reading {} takes this", uses(0) ? 1 : 2));
    }
    point(cause_.first, "the readings part here");
  }

  void point_at_boundary(ProductionId outer) {
    if (cause_.inside_in == kNone) return point(cause_.first, "the readings part at " + token());
    point(cause_.first, fmt::format("in reading {} this takes in {}", cause_.inside_in + 1, token()));
    point(outer, fmt::format("in reading {} this gets {}", 2 - cause_.inside_in, token()));
  }

  void operators() {
    std::vector<OperatorForm> all;
    std::set<ProductionId> seen;
    bool one_culprit = true;
    for (const Case& one : group_.cases) {
      if (is_about_operators(one.cause)) seen.insert({one.cause.first, one.cause.second});
      one_culprit = one_culprit && (one.cause.first == group_.culprit || one.cause.second == group_.culprit);
    }
    all.reserve(seen.size());
    for (const ProductionId id : seen) all.push_back(operator_of(id, cause_.involved, workbench_));
    const std::string others = parts_.title(*seen.rbegin());
    if (all.size() == 1) {
      begin(cause_.first, "missing-associativity", first_ + " can group to the left or to the right");
    } else if (all.size() == 2) {
      begin(group_.culprit, "missing-precedence",
            fmt::format("nothing says whether {} or {} binds tighter", parts_.title(*seen.begin()), others));
    } else if (one_culprit) {
      begin(group_.culprit, "missing-precedence",
            fmt::format("nothing says how tightly {} binds, against {} other operators", parts_.title(group_.culprit),
                        all.size() - 1));
    } else {
      begin(cause_.first, "missing-precedence",
            fmt::format("nothing says how tightly {} operators of {} bind", all.size(), involved_));
    }
    if (all.size() > 1) {
      point(cause_.second, fmt::format("in reading {} this binds {}", cause_.inside_in + 1,
                                       cause_.first == cause_.second ? "to the right" : "tighter"));
      point(cause_.first, fmt::format("in reading {} this binds tighter", 2 - cause_.inside_in));
      for (const ProductionId id : seen) point(id, "this is not ranked either");
    }
    if (finding_.caption.empty()) finding_.caption = "this has no associativity";
    help(ranking_help(all));
    finding_.fixes = grammar_.conventions.marks == Conventions::Marks::ForbidField
                         ? fixes_for(cause_, context_)
                         : table_fixes(all, context_, workbench_);
  }

  [[nodiscard]] std::string ranking_help(std::vector<OperatorForm> all) const {
    std::ranges::stable_sort(all, {}, &OperatorForm::rank);
    const auto label = [&](const OperatorForm& one) {
      const Production& production = grammar_.productions[one.production];
      return production.labelled ? production.label : one.name;
    };
    const OperatorForm& loosest = all.front();
    const std::string sign = loosest.token == kNone ? "" : grammar_.tokens[loosest.token].name;
    if (grammar_.conventions.marks == Conventions::Marks::ForbidField) {
      return all.size() == 1 ? fmt::format("declare {} `infix left` or `infix right`", first_)
                             : fmt::format("rank {} and {} in a `precedence` table", first_, second_);
    }
    if (is_ours()) {
      std::string table;
      for (auto one = all.rbegin(); one != all.rend(); ++one) {
        table += (one == all.rbegin() ? "" : one->rank == std::prev(one)->rank ? " " : " > ") + label(*one);
      }
      const bool labelled = std::ranges::all_of(
          all, [&](const OperatorForm& one) { return grammar_.productions[one.production].labelled; });
      return fmt::format("{}write {}",
                         labelled ? "" : "label each alternative, as in `" + label(loosest) + ": …`, and ",
                         loosest.rank == all.back().rank
                             ? fmt::format("`%left {0}` or `%right {0}`", table)
                             : fmt::format("`%precedence {}`, and `%left` or `%right` for each level", table));
    }
    const std::string& operand = grammar_.rules[cause_.involved].name;
    const std::vector<Expr>& parts = grammar_.productions[loosest.production].body.children;
    const bool has_token = std::ranges::count(parts, ExprKind::Token, &Expr::kind) > 0;
    if (generator_.is_lr() && has_token && !grammar_.plain && generator_.name != "Lark") {
      return fmt::format("declare each operator's token, loosest first, as in `%left {}`", sign);
    }
    return fmt::format(
        "give each level a rule of its own that recurses on one side only: `{0}` is `{0} {1}{2}term` or `term`, and "
        "`term` has what binds tighter",
        operand, sign, sign.empty() ? "" : " ");
  }

  void open_ended() {
    const Production& form = grammar_.productions[cause_.first];
    begin(cause_.first, "open-ended-form",
          fmt::format("{} ends in a whole {}, so what follows can be read inside it or after it", first_, involved_));
    point_at_boundary(cause_.second);
    const OperatorForm shape = operator_of(cause_.first, cause_.involved, workbench_);
    const bool is_sign = shape.left == nullptr && shape.is_familiar;
    if (form.rule == cause_.involved && is_top_down()) {
      return help(
          fmt::format("{} ranks an operand only if it is the last thing in its alternative; write {} as "
                      "alternatives that each end in a plain {}",
                      generator_.name, first_, involved_));
    }
    if (grammar_.productions[cause_.second].body.kind == ExprKind::Repeat) {
      return help(
          fmt::format("end {} in a single item, and not in the list {}; or close it with a token", first_, second_));
    }
    if (!is_sign || form.rule == cause_.involved) {
      return help(fmt::format("move {} up into {}, where no operator can follow it; or close it with a token", first_,
                              involved_));
    }
    const std::string narrowing = fmt::format("end it in {} and not in {}", rule_of(cause_.first), involved_);
    help(fmt::format("if it is to bind tightly, {}; if not, move it up into {}", narrowing, involved_));
    if (shape.right == nullptr) return;
    offer(Fix{narrowing + ", so that it binds tightly",
              {{context_.sources.locate(shape.right->range), grammar_.rules[form.rule].name}},
              true});
  }

  /// Where a top-down parser ends the inner construct only because that alternative comes first: the one that goes on.
  [[nodiscard]] ProductionId later_sibling_that_goes_on() const {
    if (!is_top_down() || shown_.chosen != 1 - cause_.inside_in) return kNone;
    ProductionId lowest = kNone;
    for (const Derivation::Node& node : tree(cause_.inside_in).nodes) {
      if (node.rule == grammar_.productions[cause_.second].rule && node.begin <= cause_.at && cause_.at < node.end)
        lowest = node.production;
    }
    return lowest > cause_.second ? lowest : kNone;
  }

  /// Whether a repetition in it has its own rule for an item.
  [[nodiscard]] bool repeats_itself(ProductionId id) const {
    const Production& production = grammar_.productions[id];
    const std::vector<Expr>& parts = production.body.children;
    if (parts.empty() || parts.back().kind != ExprKind::Repeat || parts.back().max <= 1) return false;
    const Expr& item = parts.back().children.front();
    const Expr& last = item.kind == ExprKind::Sequence && !item.children.empty() ? item.children.back() : item;
    return last.kind == ExprKind::Rule && grammar_.origin_of_rule(last.id) == production.rule &&
           grammar_.rules[production.rule].productions.size() == 1;
  }

  void dangling_else() {
    begin(cause_.first, "dangling-else",
          fmt::format("{} can belong to an inner or an outer {}", token(),
                      grammar_.productions[cause_.first].labelled ? first_ : rule_of(cause_.first)));
    point(cause_.first, fmt::format("in reading {} the inner one takes it", cause_.inside_in + 1));
    point(cause_.second, fmt::format("in reading {} this ends before it", 2 - cause_.inside_in));
    const std::string name = workbench_.name_of(shown_.example->sentence.word[cause_.at]);
    if (repeats_itself(cause_.first)) {
      help(fmt::format("{} both repeats and recurses: repeat a single item, or make the repetition an option", first_));
    } else if (is_ours()) {
      const Production& production = grammar_.productions[cause_.first];
      Fix fix = append_lines({"%nearest " + name}, production, production, context_.sources);
      fix.description += ", which gives it to the inner one";
      fix.authors_choice = true;
      offer(std::move(fix));
      help(fmt::format("write `%nearest {}`, or close {} with a token such as `end`", name, first_));
    } else if (generator_.is_lr() && generator_.name != "Lark") {
      help(
          fmt::format("to give it to the inner one, declare `%precedence SHORT` and then `%precedence {}`, and end {} "
                      "with `%prec SHORT`",
                      name, second_));
    } else if (const ProductionId taker = later_sibling_that_goes_on(); taker != kNone) {
      const std::string move = fmt::format("move {} above {}", parts_.title(taker), second_);
      help(fmt::format("to give it to the inner one, {}", move));
      offer(move_of(whole_range(grammar_.productions[taker]), whole_range(grammar_.productions[cause_.second]), move,
                    context_));
    } else {
      help(fmt::format("close {} with a token such as `end`, or allow only closed forms before {}", first_, token()));
    }
  }

  /// The alternatives whose order makes the parser's choice: the winner's, and the loser's. A parser that climbs
  /// precedence chooses among operands first, and among operators only after the same operand.
  [[nodiscard]] ProductionPair deciding_pair() const {
    if (generator_.is_lr()) return {};
    const Derivation& won = tree(shown_.chosen);
    const Derivation& lost = tree(1 - shown_.chosen);
    std::uint32_t taken = top_;
    std::uint32_t left = top_;
    while (is_climbed(won[taken].production)) ++taken;
    while (is_climbed(lost[left].production)) ++left;
    for (; won[taken].production == lost[left].production; --taken, --left) {
      if (taken == top_ || left == top_ || !won[taken].same_span(lost[left])) return {};
    }
    return {won[taken].production, lost[left].production};
  }

  void overlap() {
    std::vector<ProductionId> rivals = parties();
    const bool decided = shown_.chosen != kNone;
    const ProductionId winner = decided ? tree(shown_.chosen)[top_].production : std::min(cause_.first, cause_.second);
    const ProductionId loser = winner == cause_.first ? cause_.second : cause_.first;
    const bool is_duplicate = are_duplicates(winner, loser, grammar_);
    begin(rivals.size() > 2 ? group_.culprit
          : decided         ? loser
                            : cause_.first,
          "overlapping-alternatives",
          rivals.size() == 2
              ? fmt::format("{} and {} match the same text", parts_.title(rivals[0]), parts_.title(rivals[1]))
              : fmt::format("{} matches the same text as {} other alternatives", parts_.title(group_.culprit),
                            rivals.size() - 1));
    point_at_readings();
    if (rivals.size() > 2) {
      std::erase(rivals, at_);
      std::vector<std::string> titles;
      titles.reserve(rivals.size());
      for (const ProductionId rival : rivals) titles.push_back(parts_.title(rival));
      finding_.notes.push_back("they are " + listing_of(titles));
    }
    const std::string taken = parts_.title(winner);
    const std::string left = parts_.title(loser);
    const SourceRange taken_range = whole_range(grammar_.productions[winner]);
    const SourceRange left_range = whole_range(grammar_.productions[loser]);
    if (is_duplicate) {
      help(fmt::format("nothing in the text tells {} from {}: keep one, and tell them apart after parsing", left,
                       taken));
      std::optional<Fix> removal = removal_of(left_range, "remove " + left, context_);
      if (removal) removal->authors_choice = !written_alike(taken_range, left_range, context_.sources);
      if (rivals.size() == 2 && removal) return offer(std::move(removal));
    } else if (const auto [earlier, later] = decided ? deciding_pair() : ProductionPair(); earlier < later) {
      const std::string above = parts_.title(earlier);
      const std::string moved = later == loser ? "that" : parts_.title(later);
      help(fmt::format("if {} is meant as {}, move {} above {}; if not, take such text out of it", stretch(), left,
                       moved, above));
      if (shown_.idiom.empty()) {
        offer(move_of(whole_range(grammar_.productions[later]), whole_range(grammar_.productions[earlier]),
                      fmt::format("move {} above {}", parts_.title(later), above), context_));
      }
    } else {
      help(fmt::format("take {} out of {} or out of {}{}", stretch(), taken, left,
                       is_ours() ? ", or `%prefer` one" : ""));
    }
    std::ranges::move(fixes_for(cause_, context_), std::back_inserter(finding_.fixes));
  }

  /// What a reading has as the first child that the other lacks.
  [[nodiscard]] std::string own_part(std::uint32_t reading) const {
    const Derivation& own = tree(reading);
    const Derivation& other = tree(1 - reading);
    const std::vector<std::uint32_t> others = other.children(top_);
    for (const std::uint32_t child : own.children(top_)) {
      const auto same = [&](std::uint32_t at) {
        return other[at].rule == own[child].rule && other[at].same_span(own[child]);
      };
      if (std::ranges::any_of(others, same)) continue;
      return own[child].is_leaf() ? "`" + workbench_.name_of(own[child].symbol) + "`"
                                  : parts_.rule_title(own[child].rule);
    }
    return "nothing";
  }

  void inner_overlap() {
    const std::uint32_t taken = shown_.chosen == 1 ? 1 : 0;
    begin(cause_.first, "overlapping-alternatives",
          fmt::format("within {}, {} and {} match the same text", first_, own_part(taken), own_part(1 - taken)));
    point_at_readings();
    help(shown_.chosen != kNone && is_top_down()
             ? fmt::format("if {0} is to win, put it before {1}; if not, take such text out of {0}",
                           own_part(1 - taken), own_part(taken))
             : fmt::format("take the text that both match out of {} or out of {}", own_part(0), own_part(1)));
  }

  void repetition() {
    begin(cause_.second, "nested-repetition",
          fmt::format("{} can divide the same text among {} in two ways", second_, involved_));
    point_at_boundary(cause_.second);
    help(fmt::format("require a separator between one {0} and the next, or keep {0} from beginning with {1}", involved_,
                     token()));
  }

  void boundary() {
    if (cause_.inside_in == kNone) {
      begin(cause_.first, "unclear-boundary",
            fmt::format("within {}, {} can be read as {} or as {}", first_, token(), own_part(0), own_part(1)));
      point_at_boundary(cause_.first);
      return help(fmt::format("keep {} out of the beginning of {} or of {}, or put a token between them", token(),
                              own_part(0), own_part(1)));
    }
    begin(group_.culprit, "unclear-boundary",
          cause_.first == cause_.second
              ? fmt::format("{} can belong to an inner or an outer {}", token(), rule_of(cause_.first))
              : fmt::format("{} can take in {}, or leave it to {}", first_, token(), second_));
    point_at_boundary(cause_.second);
    help(fmt::format(
        "let only one of them read {}: in {}, use a form of {} that stops before it, or put a token after it", token(),
        second_, rule_of(cause_.first)));
  }

  void empty() {
    const bool within = cause_.first == cause_.second;
    begin(cause_.first, "two-ways-to-be-empty",
          within ? fmt::format("in {}, {} can be absent or present and empty", first_, involved_)
                 : fmt::format("{} and {} can both be empty", first_, second_));
    point_at_readings();
    help(within
             ? fmt::format("{} can be empty already: do not make it optional too, or have it read a token", involved_)
             : fmt::format("have {} or {} read at least one token", first_, second_));
  }

  void keywords() {
    const RuleId list = shown_.keyword->list;
    std::vector<std::string> words;
    words.reserve(group_.cases.size());
    for (const Case& one : group_.cases) words.push_back("`" + workbench_.name_of(one.keyword->terminal) + "`");
    const std::string word = "`" + workbench_.name_of(shown_.keyword->terminal) + "`";
    std::ranges::sort(words);
    words.erase(std::ranges::unique(words).begin(), words.end());
    const std::string name = parts_.rule_title(list);
    begin(grammar_.rules[list].productions.front(), "soft-keywords",
          fmt::format("{} lets {} be read as a name, also where it can be the keyword", name,
                      words.size() == 1 ? word : fmt::format("each of {} keywords", words.size())));
    finding_.location = context_.sources.locate(grammar_.rules[list].range);
    finding_.caption = fmt::format("in reading {} this makes {} a name", shown_.keyword->name_in + 1, word);
    const auto holder = [&](const Case& one) {
      const Derivation& own = one.keyword->name_in == 0 ? one.example->second : one.example->first;
      const std::vector<Role> roles = roles_in(own, first_difference(one.example->first, one.example->second));
      return std::ranges::find(roles, one.keyword->terminal, &Role::terminal)->holder;
    };
    parts_.relate(finding_, holder(shown_),
                  fmt::format("in reading {} it is this keyword", 2 - shown_.keyword->name_in));
    for (const Case& one : group_.cases) {
      parts_.relate(finding_, holder(one),
                    fmt::format("the same with `{}` here", workbench_.name_of(one.keyword->terminal)));
    }
    if (words.size() > 1) finding_.notes.push_back("they are " + listing_of(words));
    help(fmt::format("take {} out of {}, or use a narrower rule for the name where {} can stand",
                     words.size() == 1 ? word : "them", name, parts_.title(holder(shown_))));
  }

  const Group& group_;
  const Case& shown_;
  const Cause& cause_;
  const CheckContext& context_;
  const Grammar& grammar_;
  const Generator& generator_;
  Workbench& workbench_;
  FindingParts parts_;
  std::string first_;
  std::string second_;
  std::string involved_;
  std::vector<std::string> lexemes_;
  std::uint32_t top_;
  ProductionId at_ = kNone;
  Finding finding_;
};

}  // namespace

Finding explain(const Group& group, const Case& shown, const CheckContext& context, Workbench& workbench) {
  return Explainer(group, shown, context, workbench).run();
}

}  // namespace ambilint
