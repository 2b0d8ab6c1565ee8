#include "analyzer/context_free/generated/ranked_marks.h"

#include <fmt/core.h>

#include <map>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/network/compile.h"
#include "analyzer/context_free/network/sampler.h"
#include "analyzer/context_free/parser/forest.h"
#include "analyzer/context_free/parser/shrink.h"
#include "automata/cover.h"
#include "reports/wording.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kRandomFormsForABody = 30;
constexpr std::uint32_t kTreesWeighed = 8;

enum class KeptMarks { None, Written, Ranked };

/// The grammar with some of its marks. Its terminals are those of the whole grammar.
struct Remarked {
  Remarked(const Grammar& whole, KeptMarks kept, Budget& budget) : grammar(whole) {
    for (Production& production : grammar.productions) {
      production.preference = 0;
      for_each_expr(production.body, [&](Expr& expr) {
        std::erase_if(expr.barred, [&](ProductionId child) {
          return kept != (std::ranges::binary_search(expr.ranked, child) ? KeptMarks::Ranked : KeptMarks::Written);
        });
      });
    }
    if (std::optional<Network> network = compile(grammar, budget).network)
      language = Language::of(grammar, std::move(*network), budget);
    if (language) workbench.emplace(*language);
  }
  Remarked(const Remarked&) = delete;
  Remarked& operator=(const Remarked&) = delete;

  Grammar grammar;
  std::unique_ptr<Language> language;
  std::optional<Workbench> workbench;
};

/// The nodes of `tree` that `marked` does not allow under their parents, with those parents.
std::vector<std::pair<std::uint32_t, std::uint32_t>> barred_children(const Derivation& tree, const Language& unmarked,
                                                                     const Language& marked) {
  std::map<ProductionId, const Body*> bodies;
  for (const Body& body : marked.network.bodies) bodies[body.production] = &body;
  const auto body_of = [&](std::uint32_t node) {
    const auto found = bodies.find(unmarked.network.bodies[tree[node].body].production);
    return found == bodies.end() ? nullptr : found->second;
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> barred;
  for (std::uint32_t parent = 0; parent < tree.nodes.size(); ++parent) {
    if (tree[parent].is_leaf() || body_of(parent) == nullptr) continue;
    StateId state = body_of(parent)->start;
    for (const std::uint32_t child : tree.children(parent)) {
      const bool leaf = tree[child].is_leaf();
      state = leaf || body_of(child) != nullptr
                  ? marked.network.step(state, leaf ? tree[child].symbol : body_of(child)->nonterminal)
                  : kNone;
      if (state != kNone) continue;
      if (!leaf) barred.emplace_back(parent, child);
      break;
    }
  }
  return barred;
}

class RankedMarks {
 public:
  RankedMarks(const CheckContext& context, Workbench& workbench, Budget& budget)
      : context_(context),
        workbench_(workbench),
        budget_(budget),
        parts_(context),
        unranked_(context.grammar, KeptMarks::Written, budget),
        ranked_(context.grammar, KeptMarks::Ranked, budget) {}

  /// False if the budget ran out before each mark was tried.
  bool search() {
    if (!unranked_.language || !ranked_.language) return false;
    const Language& language = *unranked_.language;
    if (language.network.entries.size() != ranked_.language->network.entries.size())
      return true;  // reported as unproductive
    std::vector<BodyId> body_of(context_.grammar.productions.size(), kNone);
    for (BodyId body = 0; body < language.network.bodies.size(); ++body) {
      if (language.origin_of(body) != kNone) body_of[language.network.bodies[body].production] = body;
    }
    std::vector<BodyId> parents;
    for (StateId state = 0; state < language.network.states.size(); ++state) {
      const ProductionId parent = language.network.body_of(state).production;
      if (parent == kNone || !language.certain.used(state) || language.network.call_edges(state).empty()) continue;
      for (const ProductionId child : ranked_under(parent)) {
        if (parents.empty() || parents.back() != body_of[parent]) parents.push_back(body_of[parent]);
        if (body_of[child] != kNone && !turns_round(parent, child)) try_child(state, body_of[child]);
      }
      if (budget_.exhausted()) return false;
    }
    if (parents.size() < 2) return true;
    // Three marks or more can close a circle where no two do.
    Sampler sampler(language, 0);
    BudgetShare share(budget_, language.once_decided(budget_.left()) * 4);
    for (std::size_t form = 0; form < kRandomFormsForABody * parents.size() && !share.exhausted(); ++form) {
      const BodyId body = parents[form % parents.size()];
      offer(language.certain.context_of(language.network.bodies[body].start, share), sampler.form_of(body, share),
            share);
    }
    return true;
  }

  void report(reports::FileReport& report) {
    std::vector<const Lost*> found;
    found.reserve(lost_.size());
    for (const auto& [pair, lost] : lost_) found.push_back(&lost);
    std::ranges::stable_sort(found, {}, [](const Lost* lost) { return lost->sentence.word.size(); });
    for (const int sort : {0, 1, 2, 3}) {
      std::vector<const Lost*> some;
      std::vector<ProductionPair> pairs;
      for (const Lost* lost : found) {
        const bool known = context_.options.known_causes.contains(cause_of(*lost));
        if ((lost->way_round ? 1 : 0) + (known ? 2 : 0) != sort) continue;
        some.push_back(lost);
        pairs.emplace_back(lost->child, lost->parent);
      }
      for (const automata::CoverGroup& group : automata::cover(pairs)) {
        reports::Finding& finding = report.findings.emplace_back(describe(*some[group.members.front()]));
        for (const std::size_t member : group.members) finding.causes.push_back(cause_of(*some[member]));
        if (group.members.size() == 1) continue;
        finding.notes.push_back(fmt::format("the same happens between {} and {}", parts_.title(group.shared),
                                            reports::counted(group.members.size() - 1, "more alternative")));
      }
    }
  }

 private:
  struct Lost {
    Sentence sentence;
    Derivation tree;
    ProductionId parent;
    ProductionId child;
    std::optional<std::string> way_round;
  };

  [[nodiscard]] const std::set<ProductionId>& ranked_under(ProductionId parent) {
    const auto [found, added] = ranked_under_.try_emplace(parent);
    if (!added) return found->second;
    std::set<ProductionId>& children = found->second;
    for_each_expr(context_.grammar.productions[parent].body, [&](const Expr& expr) {
      budget_.spend(expr.ranked.size());
      children.insert(expr.ranked.begin(), expr.ranked.end());
    });
    return children;
  }

  /// Between two infix operators, the other tree is there unless it is barred as well.
  [[nodiscard]] bool turns_round(ProductionId parent, ProductionId child) {
    const auto is_infix = [&](ProductionId id) {
      const Production& production = context_.grammar.productions[id];
      const auto is_operand = [&](const Expr& expr) {
        return expr.kind == ExprKind::Rule && expr.id == production.rule;
      };
      const Expr& body = production.body;
      return body.kind == ExprKind::Sequence && body.children.size() > 1 && is_operand(body.children.front()) &&
             is_operand(body.children.back());
    };
    if (!is_infix(parent) || !is_infix(child)) return false;
    const auto bars = [&](ProductionId outer, bool on_left, ProductionId inner) {
      const std::vector<Expr>& items = context_.grammar.productions[outer].body.children;
      return std::ranges::binary_search((on_left ? items.front() : items.back()).barred, inner);
    };
    return !(bars(parent, true, child) && bars(child, false, parent)) &&
           !(bars(parent, false, child) && bars(child, true, parent));
  }

  void try_child(StateId state, BodyId child) {
    const Language& language = *unranked_.language;
    const Body& body = language.network.bodies[child];
    const StateId target = language.network.step(state, body.nonterminal);
    if (target == kNone || !language.certain.used(body.start) || !language.certain.used(target)) return;
    Word form;
    language.certain.append_rest(body.start, form);
    language.certain.append_rest(target, form);
    offer(language.certain.context_of(state, budget_), form, budget_);
  }

  [[nodiscard]] static bool rejects(Workbench& workbench, const Sentence& sentence, Budget& budget) {
    const Network& network = workbench.language().network;
    if (sentence.entry >= network.entries.size()) return false;
    const Chart* chart = workbench.parser().parse({sentence.word}, Start::of_entry(network, sentence.entry), budget);
    return chart != nullptr && chart->roots.empty();
  }

  /// What a written mark helps to remove is meant, so the ranked marks must remove it by themselves.
  std::optional<Lost> confirmed(const Sentence& sentence, Budget& budget) {
    if (!rejects(*ranked_.workbench, sentence, budget) || !rejects(workbench_, sentence, budget)) return std::nullopt;
    const Start start = Start::of_entry(unranked_.language->network, sentence.entry);
    std::optional<std::vector<Derivation>> trees =
        unranked_.workbench->trees(sentence.word, start, kTreesWeighed, budget);
    if (!trees || trees->empty() || !workbench_.write(sentence.word)) return std::nullopt;
    const auto barred_in = [&](const Derivation& tree) {
      return barred_children(tree, *unranked_.language, *ranked_.language);
    };
    Derivation& tree =
        *std::ranges::min_element(*trees, {}, [&](const Derivation& one) { return barred_in(one).size(); });
    const auto barred = barred_in(tree);
    if (barred.empty()) return std::nullopt;
    const auto [parent, child] = barred.front();
    Lost lost{sentence, tree, tree[parent].production, tree[child].production};
    for (const Groupings::Pair& pair : workbench_.language().groupings.pairs) {
      Sentence enclosed = sentence;
      std::multimap<std::uint32_t, Symbol, std::greater<>> added;
      for (const auto& [outer, inner] : barred) added.emplace(tree[inner].begin, pair.open);
      for (const auto& [outer, inner] : barred) added.emplace(tree[inner].end, pair.close);
      for (const auto& [at, terminal] : added) enclosed.word.insert(enclosed.word.begin() + at, terminal);
      if (rejects(workbench_, enclosed, budget) || budget.exhausted()) continue;
      if (std::optional<WrittenText> text = workbench_.write(enclosed.word)) lost.way_round = std::move(text->text);
      break;
    }
    return budget.exhausted() ? std::nullopt : std::optional(std::move(lost));
  }

  void offer(const Context& context, const Word& form, Budget& budget) {
    const std::optional<Word> word = unranked_.language->certain.expand(context.around(form), budget);
    std::optional<Lost> lost = word ? confirmed({context.entry, *word}, budget) : std::nullopt;
    if (!lost || lost_.contains(std::minmax(lost->parent, lost->child))) return;
    BudgetShare share(budget, kStepsToBlame);
    const auto still_lost = [&](const Sentence& smaller) -> std::optional<Example> {
      std::optional<Lost> found = confirmed(smaller, share);
      if (!found) return std::nullopt;
      lost = std::move(found);
      return Example{smaller, lost->tree, lost->tree};
    };
    std::ignore = shrink({lost->sentence, lost->tree, lost->tree}, *unranked_.language, still_lost, share);
    const ProductionPair pair = std::minmax(lost->parent, lost->child);
    lost_.try_emplace(pair, std::move(*lost));
  }

  [[nodiscard]] std::string cause_of(const Lost& lost) const {
    return "lost: " + parts_.cause_key({lost.parent, lost.child});
  }

  reports::Finding describe(const Lost& lost) {
    const std::string parent = parts_.title(lost.parent);
    const std::string child = parts_.title(lost.child);
    reports::Finding finding = parts_.at(
        lost.child, "lost-input", lost.way_round ? reports::Level::Note : reports::Level::Warning,
        fmt::format("precedence bars {} as an operand of {}, and leaves this input no other reading", child, parent));
    finding.kind = "precedence";
    finding.caption = "this is barred";
    parts_.relate(finding, lost.parent, "as an operand of this");
    finding.witness = parts_.witness(lost.sentence, {&lost.tree, 1}, *unranked_.workbench);
    finding.witness->lost = true;
    finding.witness->readings.front().spelling = lost.way_round;
    const bool circle = ranked_under(lost.child).contains(lost.parent);
    finding.help.push_back(
        circle
            ? fmt::format("each of {} and {} is barred under the other; keep one of the two declarations", child,
                          parent)
            : fmt::format("take {} out of the table that ranks it below {}, or declare a `%grouping`", child, parent));
    return finding;
  }

  const CheckContext& context_;
  Workbench& workbench_;
  Budget& budget_;
  FindingParts parts_;
  Remarked unranked_;
  Remarked ranked_;
  std::map<ProductionId, std::set<ProductionId>> ranked_under_;
  std::map<ProductionPair, Lost> lost_;
};

template <class Marks>
bool has_any(const Grammar& grammar, Marks marks) {
  bool found = false;
  for (const Production& production : grammar.productions) {
    for_each_expr(production.body, [&](const Expr& expr) { found = found || !(expr.*marks).empty(); });
  }
  return found;
}

}  // namespace

void check_ranked_marks(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  if (!context.wants("lost-input") || !has_any(context.grammar, &Expr::ranked)) return;
  Budget budget = context.budget(kStepsForRankedMarks);
  RankedMarks marks(context, workbench, budget);
  if (!marks.search()) {
    const ProductionId first = context.grammar.rules[context.grammar.entry_points.front()].productions.front();
    reports::Finding& finding = report.findings.emplace_back(
        FindingParts(context).at(context.grammar.origin_of(first), "undecided", reports::Level::Note,
                                 "the steps ran out before each precedence was tried for an input that it loses"));
    finding.help.emplace_back("a higher `--effort` allows more steps");
    finding.causes = {"lost: not known"};
  }
  marks.report(report);
  report.steps += budget.used();
}

std::optional<reports::Related> mark_against(const CheckContext& context, const Input& input, Budget& budget) {
  if (context.grammar.conventions.marks == Conventions::Marks::None || !has_any(context.grammar, &Expr::barred))
    return std::nullopt;
  Remarked unmarked(context.grammar, KeptMarks::None, budget);
  std::optional<Network> network = compile(context.grammar, budget).network;
  const std::unique_ptr<Language> marked =
      network ? Language::of(context.grammar, std::move(*network), budget) : nullptr;
  if (!unmarked.language || !marked) return std::nullopt;
  const Language& language = *unmarked.language;
  for (std::uint32_t entry = 0; entry < language.network.entries.size(); ++entry) {
    const Chart* chart = unmarked.workbench->parser().parse(input, Start::of_entry(language.network, entry), budget);
    if (chart == nullptr || chart->roots.empty()) continue;
    Forest forest(unmarked.grammar, language.network, *chart, kTreesWeighed, budget);
    std::optional<std::pair<std::size_t, ProductionPair>> fewest;
    for (const Derivation& tree : forest.trees(forest.root())) {
      const auto barred = barred_children(tree, language, *marked);
      if (barred.empty() || (fewest && fewest->first <= barred.size())) continue;
      fewest = {barred.size(), {tree[barred.front().first].production, tree[barred.front().second].production}};
    }
    if (!fewest || budget.exhausted()) continue;
    const FindingParts parts(context);
    const auto [parent, child] = fewest->second;
    return reports::Related{
        fmt::format("a mark or a precedence bars {} as an operand of {}", parts.title(child), parts.title(parent)),
        context.sources.locate(context.grammar.productions[parent].label_range)};
  }
  return std::nullopt;
}

}  // namespace ambilint
