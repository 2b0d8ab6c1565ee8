#include "analyzer/context_free/product/normal_form.h"

#include <map>
#include <set>

namespace ambilint {
namespace {

PairSet lowest(PairSet pairs) { return pairs & (~pairs + 1); }

/// What a parent has to know about a child.
struct Shape {
  Symbol nonterminal = kNone;
  PairSet own = 0;    ///< pairs that may enclose it
  PairSet sinks = 0;  ///< pairs that, put round it, could as well enclose a descendant
  bool empty = false;
  bool left_bare = false;  ///< the spelling puts no pair round it
  // The rest is for a grouping.
  bool spelled = false;             ///< it has the pair that the spelling would use, round no other pair
  std::uint32_t avoidable = kNone;  ///< the shape of its content, if that had better stand bare where marks allow

  auto operator<=>(const Shape&) const = default;
};

/// How much of a right-hand side has been read, as far as pairs could sink through it.
struct Progress {
  enum Phase : std::uint32_t { kNothing, kOpened, kInside, kRead } phase = kNothing;
  PairSet sinks = 0;
  std::uint32_t content = kNone;  ///< the shape inside a grouping
};

class Refiner {
 public:
  Refiner(const Language& language, SpellingStyle style, Budget& budget)
      : network_(language.network),
        groupings_(language.groupings),
        style_(style),
        budget_(budget),
        shapes_of_(network_.symbol_count()),
        rule_pairs_(language.grammar.rules.size()) {
    for (const Body& body : network_.bodies) {
      if (body.production == kNone) continue;
      rule_pairs_[network_.nonterminal(body.nonterminal).rule] |= groupings_.own_pair[body.production];
    }
  }

  std::optional<NormalForm> run() {
    find_shapes();
    std::vector<BodyDraft> drafts;
    for (BodyId body = 0; body < network_.bodies.size() && !budget_.exhausted(); ++body) add_drafts(body, drafts);
    if (budget_.exhausted()) return std::nullopt;
    std::vector<Nonterminal> nonterminals;
    for (const Shape& shape : shapes_) {
      nonterminals.push_back(network_.nonterminal(shape.nonterminal));
      // Moving a pair changes which trees `%prefer` compares, so no proof may count on it.
      if (differs_) nonterminals.back().preference = 0;
    }
    NormalForm result{.all = assemble(network_.terminals, std::move(nonterminals), drafts), .differs = differs_};
    result.spelled = result.all.restricted_to(spelled_edges(result.all));
    return result;
  }

 private:
  /// A least fixed point: a shape exists only if some finite tree has it, and a new one sends its callers round again.
  void find_shapes() {
    std::set<BodyId> pending;
    for (BodyId body = 0; body < network_.bodies.size(); ++body) pending.insert(body);
    while (!pending.empty() && !budget_.exhausted()) {
      const BodyId body = pending.extract(pending.begin()).value();
      const std::size_t known = shapes_.size();
      refine(body);
      if (shapes_.size() == known) continue;
      for (const Call& call : network_.callers(network_.bodies[body].nonterminal)) {
        pending.insert(network_.states[call.from].body);
      }
    }
  }

  /// One copy of the body for each shape that it can have.
  void add_drafts(BodyId body, std::vector<BodyDraft>& drafts) {
    const automata::Dfa refined = refine(body);
    std::set<std::uint32_t> shapes;
    for (const automata::Dfa::State& state : refined.states) shapes.insert(state.accepts);
    shapes.erase(kNone);
    for (const std::uint32_t shape : shapes) {
      automata::Dfa dfa = refined;
      for (automata::Dfa::State& state : dfa.states) state.accepts = state.accepts == shape ? 0 : kNone;
      drafts.push_back({network_.bodies[body], minimize(dfa)});
      drafts.back().body.nonterminal = network_.terminals.size() + shape;
    }
  }

  /// The body's DFA over shapes; it accepts with the shape that results.
  automata::Dfa refine(BodyId body) {
    const bool grouping = network_.nonterminal(network_.bodies[body].nonterminal).grouping;
    automata::TupleInterner<4> states;
    const auto state_for = [&](StateId state, const Progress& progress) {
      return states.intern({state, progress.phase, progress.sinks, progress.content}).first;
    };
    state_for(network_.bodies[body].start, {});
    automata::Dfa dfa;
    for (std::uint32_t id = 0; id < states.size() && !budget_.exhausted(); ++id) {
      const auto [state, phase, sinks, content] = states[id];
      const Progress progress{static_cast<Progress::Phase>(phase), sinks, content};
      automata::Dfa::State refined;
      for (const Edge& edge : network_.terminal_edges(state)) {
        refined.edges.push_back(
            {edge.symbol, state_for(edge.target, grouping ? progress : after(progress, edge.symbol))});
      }
      for (const Edge& edge : network_.call_edges(state)) {
        for (const std::uint32_t child : shapes_of_[edge.symbol]) {
          const Shape& shape = shapes_[child];
          // The one place where a derivation is dropped. The pair can sink, and the content may stand here bare with
          // the body going on alike, so the same input keeps the same tree with the pair lower down.
          if (shape.sinks != 0 && shape.avoidable != kNone &&
              network_.step(state, shapes_[shape.avoidable].nonterminal) == edge.target) {
            differs_ = true;
            continue;
          }
          refined.edges.push_back(
              {static_cast<Symbol>(network_.terminals.size() + child),
               state_for(edge.target, grouping ? Progress{.content = child} : after(progress, shape))});
        }
      }
      budget_.spend(2 + refined.edges.size());
      std::ranges::sort(refined.edges);
      if (network_.accepting(state)) refined.accepts = id_of(shape_of(body, progress));
      dfa.states.push_back(std::move(refined));
    }
    return dfa;
  }

  static Progress reading(Progress::Phase phase, PairSet sinks) {
    return {sinks == 0 ? Progress::kRead : phase, sinks};
  }

  /// A pair also sinks through the same pair written as ordinary syntax.
  [[nodiscard]] Progress after(const Progress& progress, Symbol terminal) const {
    PairSet opens = 0;
    PairSet closes = 0;
    for (std::size_t pair = 0; pair < groupings_.pairs.size(); ++pair) {
      if (groupings_.pairs[pair].open == terminal) opens |= PairSet{1} << pair;
      if (groupings_.pairs[pair].close == terminal) closes |= PairSet{1} << pair;
    }
    if (progress.phase == Progress::kNothing) return reading(Progress::kOpened, opens);
    return reading(Progress::kRead, progress.phase == Progress::kInside ? progress.sinks & closes : 0);
  }

  /// A pair sinks into a child only if that child is all that the production reads, or all between the same pair
  /// written as syntax. Claiming too few such pairs only leaves two derivations of one tree, never a tree without any.
  static Progress after(const Progress& progress, const Shape& child) {
    const PairSet takes = child.own | child.sinks;
    if (child.empty) return progress.phase == Progress::kNothing ? Progress{.sinks = progress.sinks | takes} : progress;
    if (progress.phase == Progress::kNothing) return reading(Progress::kRead, takes);
    return reading(Progress::kInside, progress.phase == Progress::kOpened ? progress.sinks & takes : 0);
  }

  [[nodiscard]] Shape shape_of(BodyId id, const Progress& progress) const {
    const Body& body = network_.bodies[id];
    Shape shape{.nonterminal = body.nonterminal};
    if (body.production == kNone) return shape;
    shape.own = groupings_.around_production[body.production];
    if (progress.content == kNone) {
      shape.empty = progress.phase == Progress::kNothing;
      shape.sinks = shape.empty || progress.phase == Progress::kRead ? progress.sinks : 0;
      // Where the pair would sink, a descendant gets it instead.
      shape.left_bare = shape.own == 0 || (lowest(shape.own) & shape.sinks) != 0 ||
                        (style_ == SpellingStyle::BareLeaves && !shape.empty && is_closed(id));
      return shape;
    }
    const Shape& content = shapes_[progress.content];
    const PairSet pair = groupings_.own_pair[body.production];
    shape.sinks = pair & content.sinks;
    shape.spelled = !network_.nonterminal(content.nonterminal).grouping &&
                    pair == lowest(rule_pairs_[network_.nonterminal(body.nonterminal).rule]);
    if (shape.sinks != 0 || (content.left_bare && content.own != 0)) shape.avoidable = progress.content;
    return shape;
  }

  /// Whether the body begins and ends with a terminal, whatever it reads.
  [[nodiscard]] bool is_closed(BodyId body) const {
    const StateId start = network_.bodies[body].start;
    for (StateId state = start; state < network_.states.size() && network_.states[state].body == body; ++state) {
      for (const Edge& edge : network_.call_edges(state)) {
        if (state == start || network_.accepting(edge.target)) return false;
      }
    }
    return true;
  }

  std::uint32_t id_of(const Shape& shape) {
    const auto [found, added] = ids_.try_emplace(shape, shapes_.size());
    if (added) {
      shapes_of_[shape.nonterminal].push_back(found->second);
      shapes_.push_back(shape);
    }
    return found->second;
  }

  /// Each child keeps at least one form, which is what makes a proof about the spelled side one about every tree: bare
  /// if the spelling leaves it so, and otherwise in exactly one pair. A bare child that a mark bars keeps its pair.
  [[nodiscard]] std::vector<bool> spelled_edges(const Network& all) const {
    const auto shape_of_symbol = [&](Symbol symbol) -> const Shape& { return shapes_[symbol - all.terminals.size()]; };
    std::vector<bool> kept(all.all_edges.size(), true);
    for (StateId state = 0; state < all.states.size(); ++state) {
      const bool enclosed = all.nonterminal(all.body_of(state).nonterminal).grouping;
      for (const Edge& edge : all.call_edges(state)) {
        const Shape& child = shape_of_symbol(edge.symbol);
        bool spelled = enclosed || child.left_bare;
        if (all.nonterminal(edge.symbol).grouping) {
          const bool avoidable = child.avoidable != kNone &&
                                 all.step(state, all.terminals.size() + child.avoidable) == edge.target &&
                                 shapes_[child.avoidable].left_bare;
          spelled = !enclosed && child.spelled && !avoidable;
        }
        kept[&edge - all.all_edges.data()] = spelled;
      }
    }
    return kept;
  }

  const Network& network_;
  const Groupings& groupings_;
  SpellingStyle style_;
  Budget& budget_;
  std::vector<Shape> shapes_;
  std::map<Shape, std::uint32_t> ids_;
  std::vector<std::vector<std::uint32_t>> shapes_of_;
  std::vector<PairSet> rule_pairs_;
  bool differs_ = false;
};

}  // namespace

std::optional<NormalForm> normal_form(const Language& language, SpellingStyle style, Budget& budget) {
  return Refiner(language, style, budget).run();
}

}  // namespace ambilint
