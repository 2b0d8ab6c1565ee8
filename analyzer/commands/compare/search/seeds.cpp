#include "analyzer/commands/compare/search/seeds.h"

#include "analyzer/commands/compare/search/guarded_words.h"
#include "analyzer/commands/expand/pattern_text.h"
#include "automata/utf8.h"

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostNovelWords = 64;
constexpr std::size_t kMostCoveringWords = 16;
constexpr std::size_t kMostPlacesOfAToken = 24;
constexpr std::size_t kMostNeighbours = 60;

class Sower {
 public:
  Sower(const Pairing& pairing, int side, const Ways& ways, Budget& budget)
      : pairing_(pairing),
        direction_(pairing.from[side]),
        language_(direction_.own.language()),
        network_(language_.network),
        theirs_(direction_.other.language().network),
        ways_(ways),
        budget_(budget) {
    for (const Body& body : theirs_.bodies) {
      if (body.production != kNone) their_starts_[their_name(body.nonterminal)].push_back(body.start);
    }
  }

  std::vector<Seed> run() && {
    const Grammar& grammar = direction_.own.grammar();
    for_each_body([&](BodyId body, ProductionId production) {
      if (direction_.edits.productions[production] == Edits::Kind::Written) add_novel_words(body);
    });
    add_lexemes();
    for (GuardedWord& guarded : guarded_words(pairing_, direction_.side)) {
      for (const BodyId body : ways_.bodies_of(direction_.own.rule_of(guarded.production))) {
        if (language_.origin_of(body) != guarded.production) continue;
        seeds_.push_back({body, ways_.after(network_.bodies[body].start), {}, {}, guarded.text});
      }
    }
    for_each_body([&](BodyId body, ProductionId production) {
      if (direction_.edits.has(production) || has_ranked_token(grammar.productions[production].body))
        add_covering_words(body, kMostCoveringWords);
    });
    add_keywords_as_names();
    add_neighbours_of_their_edits();
    return std::move(seeds_);
  }

 private:
  template <class Visit>
  void for_each_body(const Visit& visit) const {
    for (RuleId rule = 0; rule < language_.grammar.rules.size(); ++rule) {
      for (const BodyId body : ways_.bodies_of(rule)) visit(body, language_.origin_of(body));
    }
  }

  [[nodiscard]] const std::string& their_name(Symbol nonterminal) const {
    return direction_.names.of_rule(1 - direction_.side, theirs_.nonterminal(nonterminal).rule);
  }
  [[nodiscard]] const std::string& own_name(Symbol nonterminal) const {
    return direction_.names.of_rule(direction_.side, network_.nonterminal(nonterminal).rule);
  }

  [[nodiscard]] bool has_ranked_token(const Expr& body) const {
    bool found = false;
    for_each_expr(
        body, [&](const Expr& expr) { found |= expr.kind == ExprKind::Token && direction_.edits.tokens[expr.id] > 0; });
    return found;
  }

  void add(BodyId body, Word word) {
    if (sown_.intern(joined({body}, word)).second) seeds_.push_back({body, std::move(word)});
  }

  void add_covering_words(BodyId body, std::size_t most) {
    for (Word& word : ways_.covering(body, most)) add(body, std::move(word));
  }

  std::vector<StateId> their_step(const std::vector<StateId>& states, Symbol symbol) {
    std::set<StateId> next;
    for (const StateId state : states) {
      if (network_.is_terminal(symbol)) {
        for (const Symbol image : direction_.translation.images[symbol]) next.insert(theirs_.step(state, image));
        continue;
      }
      for (const Edge& edge : theirs_.call_edges(state)) {
        if (their_name(edge.symbol) == own_name(symbol)) next.insert(edge.target);
      }
    }
    budget_.spend(1 + (states.size() / 4));
    next.erase(kNone);
    return {next.begin(), next.end()};
  }

  /// Walks the body beside the other grammar's rule of the same name, and takes each way off that rule.
  void add_novel_words(BodyId body) {
    const auto twin = their_starts_.find(own_name(network_.bodies[body].nonterminal));
    if (twin == their_starts_.end()) return;
    automata::ListInterner places;  // our state, then theirs
    std::vector<Word> routes{{}};
    std::set<std::array<std::uint32_t, 2>> taken;
    places.intern(joined({network_.bodies[body].start}, twin->second));
    const std::size_t most = seeds_.size() + kMostNovelWords;
    for (std::uint32_t at = 0; at < places.size() && seeds_.size() < most && !budget_.exhausted(); ++at) {
      const StateId state = places[at].front();
      const std::vector<StateId> theirs(places[at].begin() + 1, places[at].end());
      if (network_.accepting(state) &&
          std::ranges::none_of(theirs, [&](StateId each) { return theirs_.accepting(each); }))
        add(body, routes[at]);
      for (const Edge& edge : network_.edges(state)) {
        if (!ways_.is_usable(state, edge)) continue;
        const std::vector<StateId> next = their_step(theirs, edge.symbol);
        const bool is_unread = network_.is_terminal(edge.symbol) && language_.grammar.over_characters &&
                               std::ranges::count(direction_.translation.images[edge.symbol], kNone) > 0;
        if ((next.empty() || is_unread) && seeds_.size() < most && taken.insert(ways_.kind_of(edge)).second)
          add(body, joined(joined(routes[at], {&edge.symbol, 1}), ways_.after(edge.target)));
        if (language_.grammar.over_characters && direction_.other.grammar().over_characters &&
            network_.is_terminal(edge.symbol))
          add_characters(state, edge, theirs);
        if (!next.empty() && places.intern(joined({edge.target}, next)).second)
          routes.push_back(joined(routes[at], {&edge.symbol, 1}));
      }
    }
  }

  /// A class is written as one of its characters, which need not be one that the other rule lacks.
  void add_characters(StateId state, const Edge& edge, const std::vector<StateId>& theirs) {
    automata::CharSet lacking = network_.terminals[edge.symbol].chars;
    const automata::CharSet whole = lacking;
    for (const Symbol image : direction_.translation.images[edge.symbol]) {
      if (std::ranges::any_of(theirs, [&](StateId each) { return theirs_.step(each, image) != kNone; }))
        lacking = lacking - theirs_.terminals[image].chars;
    }
    if (lacking == whole || !lacking.example() || !sown_.intern({kNone, edge.target, *lacking.example()}).second)
      return;
    add_place(state, edge, automata::to_utf8(std::u32string(1, *lacking.example())), false);
  }

  void add_place(StateId state, const Edge& edge, std::optional<std::string> splice, bool tight) {
    seeds_.push_back({network_.states[state].body,
                      {edge.symbol},
                      ways_.before(state),
                      ways_.after(edge.target),
                      std::move(splice),
                      tight});
  }

  void add_places_of(Symbol terminal, const std::optional<std::string>& splice, bool tight) {
    std::set<ProductionId> productions;
    budget_.spend(network_.states.size() / 8);
    for (StateId state = 0; state < network_.states.size() && productions.size() < kMostPlacesOfAToken; ++state) {
      const Edge edge{terminal, network_.step(state, terminal)};
      if (edge.target == kNone || !ways_.is_usable(state, edge)) continue;
      if (productions.insert(language_.origin_of(network_.states[state].body)).second)
        add_place(state, edge, splice, tight);
    }
  }

  void add_lexemes() {
    const Word terminals = terminals_of_tokens(language_);
    for (const auto& [own, other, alike, text] : direction_.translation.cuts.lexemes) {
      if (text.empty() || budget_.exhausted()) continue;
      if (own != kNone && (!alike || other != direction_.tokens.partner[direction_.side][own]))
        add_places_of(terminals[own], text, false);
      if (own != kNone || alike || network_.entries.empty()) continue;
      const BodyId entry = network_.entries.front();
      if (!language_.certain.used(network_.bodies[entry].start)) continue;
      const Word whole = ways_.after(network_.bodies[entry].start);
      seeds_.push_back({entry, {}, {}, whole, text});
      seeds_.push_back({entry, {}, whole, {}, text});
    }
    std::set<TokenId> overrun;
    for (const lexing::CutComparison::Overrun& each : direction_.translation.cuts.overruns) {
      if (each.own == kNone || budget_.exhausted()) continue;
      if (overrun.insert(each.own).second) add_places_of(terminals[each.own], std::nullopt, true);
      for (const TokenId next : each.next) {
        if (next != kNone && overrun.insert(next).second) add_places_of(terminals[next], std::nullopt, true);
      }
    }
  }

  /// A lexer that asks the parser reads a keyword as a name where only a name fits, and a plain one never does.
  void add_keywords_as_names() {
    const LexicalRules* own = language_.grammar.lexical.get();
    const LexicalRules* other = direction_.other.grammar().lexical.get();
    if (own == nullptr || !own->contextual || (other != nullptr && other->contextual)) return;
    const Word terminals = terminals_of_tokens(language_);
    lexing::LonePatterns patterns(language_.grammar);
    for (const LexicalRule& rule : own->rules) {
      const std::optional<std::string> keyword = expansion::literal_of(rule.pattern);
      if (!keyword || !budget_.spend(own->rules.size())) continue;
      for (const auto& [pattern, end] : patterns.matches(*keyword, 0)) {
        const TokenId name = patterns.rule(pattern).token;
        if (end == keyword->size() && name != kNone && name != rule.token)
          add_places_of(terminals[name], keyword, false);
      }
    }
  }

  /// What the other grammar adds to a rule may take the inputs of what was there.
  void add_neighbours_of_their_edits() {
    const Direction& back = pairing_.from[1 - direction_.side];
    std::set<RuleId> rules;
    for (ProductionId id = 0; id < back.edits.productions.size(); ++id) {
      if (!back.edits.has(id)) continue;
      rules.insert(back.names.rule_with(direction_.side, back.names.of_rule(back.side, back.own.rule_of(id))));
    }
    rules.erase(kNone);
    for (const RuleId rule : rules) {
      const std::span bodies = ways_.bodies_of(rule);
      for (const BodyId body : bodies.first(std::min(bodies.size(), kMostNeighbours))) add_covering_words(body, 2);
    }
  }

  const Pairing& pairing_;
  const Direction& direction_;
  const Language& language_;
  const Network& network_;
  const Network& theirs_;
  const Ways& ways_;
  Budget& budget_;
  std::map<std::string, std::vector<StateId>> their_starts_;
  automata::ListInterner sown_;
  std::vector<Seed> seeds_;
};

}  // namespace

std::vector<Seed> seeds_at_edits(const Pairing& pairing, int side, const Ways& ways, Budget& budget) {
  return Sower(pairing, side, ways, budget).run();
}

}  // namespace ambilint::comparison
