#include "analyzer/commands/compare/search/prober.h"

#include <cctype>
#include <deque>

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostPlaces = 400;
constexpr std::size_t kMostFollowers = 8;
constexpr std::size_t kMostWordsOfAChild = 6;
constexpr std::size_t kMostFormsOfAChild = 1000;
constexpr std::size_t kLongestTightened = 60;
/// Writing a text costs about this much for each terminal.
constexpr std::uint64_t kStepsPerTerminal = 12;

}  // namespace

Prober::Prober(Side& side)
    : side_(side), language_(side.language()), network_(language_.network), ways_(language_), sampler_(language_, 1) {}

bool Prober::is_silent(std::span<const Symbol> symbols) const {
  return std::ranges::all_of(symbols, [&](Symbol symbol) { return language_.lookahead.nullable(symbol); });
}

std::vector<Call> Prober::usable_callers(BodyId body) const {
  const Symbol nonterminal = network_.bodies[body].nonterminal;
  std::vector<Call> calls;
  std::set<std::pair<ProductionId, std::uint32_t>> seen;
  for (const Call& call : network_.callers(nonterminal)) {
    const BodyId caller = network_.states[call.from].body;
    if (!ways_.is_usable(call.from, {nonterminal, call.target})) continue;
    const ProductionId origin = language_.origin_of(caller);
    if (origin == kNone || seen.emplace(origin, call.from - network_.bodies[caller].start).second)
      calls.push_back(call);
  }
  return calls;
}

Seed Prober::within(Seed seed, const Call& call, std::span<const Symbol> rest) const {
  seed.body = network_.states[call.from].body;
  seed.before = joined(ways_.before(call.from), seed.before);
  seed.after = joined(std::move(seed.after), rest);
  return seed;
}

std::string Prober::tightened(const WrittenText& written) {
  const auto lexemes_of = [&](const std::string& text) {
    std::vector<std::string> lexemes;
    for (const Lexeme& lexeme : side_.workbench().lexer().tokenize(text).lexemes)
      lexemes.push_back(text.substr(lexeme.begin, lexeme.end - lexeme.begin));
    return lexemes;
  };
  std::string text = written.text;
  const std::vector<std::string> wanted = lexemes_of(text);
  for (std::size_t at = text.size(); at-- > 0 && wanted.size() <= kLongestTightened;) {
    if (text[at] != ' ') continue;
    if (std::string shorter = std::string(text).erase(at, 1); lexemes_of(shorter) == wanted) text = std::move(shorter);
  }
  return text;
}

bool Prober::finish(const Seed& seed, const Offer& offer, Budget& budget) {
  const Yields& yields = language_.certain;
  const Context context = yields.context_of(network_.bodies[seed.body].start, budget);
  const std::optional<Word> before = yields.expand(joined(context.before, seed.before), budget);
  const std::optional<Word> focus = yields.expand(seed.focus, budget);
  const std::optional<Word> after = yields.expand(joined(seed.after, context.after), budget);
  if (!before || !focus || !after) return !budget.exhausted();
  const Word word = joined(joined(*before, *focus), *after);
  if (!budget.spend(kStepsPerTerminal * (1 + word.size()) * (seed.tight ? 4 : 1))) return false;
  const std::optional<WrittenText> written = side_.workbench().write(word);
  if (!written) return true;
  std::string text = seed.tight ? tightened(*written) : written->text;
  if (seed.splice) {
    const std::vector<Stretch> places = places_of(written->lexemes, text);
    const std::size_t begin = before->size() < places.size() ? places[before->size()].begin : text.size();
    const std::size_t end = focus->empty() ? begin : places[before->size() + focus->size() - 1].end;
    text.replace(begin, end - begin, *seed.splice);
  }
  return offer(text, side_.entry_of(context.entry)) && !budget.exhausted();
}

bool Prober::offer_sentence(const Sentence& sentence, const Offer& offer) {
  const std::optional<WrittenText> written = side_.workbench().write(sentence.word);
  return !written || offer(written->text, side_.entry_of(sentence.entry));
}

void Prober::alone(const Seed& seed, const Offer& offer, Budget& budget) { finish(seed, offer, budget); }

void Prober::in_each_place(const Seed& seed, std::uint32_t levels, const Offer& offer, Budget& budget) {
  struct Grown {
    Seed seed;
    std::uint32_t level;
    std::uint32_t family;  ///< seeds that differ by unit steps only
  };
  std::deque<Grown> pending{{seed, 0, 0}};
  std::set<std::pair<std::uint32_t, Symbol>> seen;
  for (std::uint32_t families = 1, offered = 0; !pending.empty() && offered < kMostPlaces; pending.pop_front()) {
    const auto [inner, level, family] = pending.front();
    if (!seen.emplace(family, network_.bodies[inner.body].nonterminal).second) continue;
    for (const Call& call : usable_callers(inner.body)) {
      const Word rest = ways_.after(call.target);
      const bool is_unit = is_silent(rest) && is_silent(ways_.before(call.from));
      if (is_unit) pending.insert(pending.begin() + 1, {within(inner, call, rest), level, family});
      std::vector<Word> rests{rest};
      for (const Edge& edge : network_.edges(call.target)) {
        if (level > 0 || rests.size() > kMostFollowers || edge.symbol == kEndOfInput) break;
        Word other = joined({edge.symbol}, ways_.after(edge.target));
        if (ways_.is_usable(call.target, edge) && other != rest) rests.push_back(std::move(other));
      }
      for (const Word& each : std::span(rests).subspan(is_unit ? 1 : 0)) {
        const Seed outer = within(inner, call, each);
        if (level + 1 < levels) pending.push_back({outer, level + 1, families++});
        if (level + 1 == levels && (++offered, !finish(outer, offer, budget))) return;
      }
      if (!budget.spend(4)) return;
    }
  }
}

std::vector<Word> Prober::forms_of(Symbol child, Budget& budget) const {
  std::vector<RuleId> rules{ways_.rule_of(child)};
  std::vector<Word> forms;
  for (std::size_t next = 0; next < rules.size() && forms.size() < kMostFormsOfAChild; ++next) {
    for (const BodyId body : ways_.bodies_of(rules[next])) {
      for (Word& word : ways_.covering(body, kMostWordsOfAChild)) {
        Word core = word;
        if (word.size() > 1) std::erase_if(core, [&](Symbol symbol) { return is_blank(symbol, budget); });
        if (core.size() == 1 && !network_.is_terminal(core[0]) &&
            std::ranges::count(rules, ways_.rule_of(core[0])) == 0)
          rules.push_back(ways_.rule_of(core[0]));
        forms.push_back(std::move(word));
      }
    }
  }
  budget.spend(forms.size());
  return forms;
}

bool Prober::is_blank(Symbol symbol, Budget& budget) const {
  if (language_.lookahead.nullable(symbol)) return true;
  if (!language_.grammar.over_characters) return false;
  const std::optional<Word> word = language_.certain.expand({&symbol, 1}, budget);
  return word && word->size() == 1 && network_.terminals[word->front()].chars.example() <= U' ';
}

std::uint32_t Prober::opening_of(const Word& form, Budget& budget) const {
  for (const Symbol terminal : language_.certain.expand(form, budget).value_or(Word())) {
    if (!language_.grammar.over_characters) return terminal;
    const char32_t first = network_.terminals[terminal].chars.example().value_or(U' ');
    if (first > U' ') return first > 127 || std::isalpha(static_cast<int>(first)) != 0 ? U'a' : first;
  }
  return kNone;
}

void Prober::with_each_child(const Seed& seed, const Offer& offer, Budget& budget) {
  if (seed.splice) return;
  // How a child begins decides most, so forms that begin in a new way come first, and the children take turns.
  struct Variant {
    std::array<std::size_t, 2> rank;
    std::size_t at;
    Word form;
  };
  std::vector<Variant> variants;
  for (std::size_t at = 0; at < seed.focus.size() && !budget.exhausted(); ++at) {
    if (network_.is_terminal(seed.focus[at])) continue;
    const bool is_last = language_.grammar.over_characters && is_blank(seed.focus[at], budget);
    std::map<std::uint32_t, std::size_t> openings;
    for (Word& form : forms_of(seed.focus[at], budget)) {
      const std::size_t repeats = openings[opening_of(form, budget)]++;
      variants.push_back({{repeats + (is_last ? 1 : 0), openings.size()}, at, std::move(form)});
    }
  }
  std::ranges::stable_sort(variants, {}, &Variant::rank);
  for (const auto& [rank, at, form] : variants) {
    Seed varied = seed;
    varied.focus.insert(varied.focus.erase(varied.focus.begin() + at), form.begin(), form.end());
    if (!finish(varied, offer, budget)) return;
  }
}

void Prober::at_random(const Seed& seed, std::uint32_t count, const Offer& offer, Budget& budget) {
  automata::Random& random = sampler_.random();
  for (; count > 0; --count) {
    Seed grown = seed;
    for (std::uint32_t levels = random.below(5), steps = 0; levels > 0 && steps < kMostPlaces / 8; ++steps) {
      const Symbol nonterminal = network_.bodies[grown.body].nonterminal;
      if (network_.callers(nonterminal).empty()) break;
      const Call call = random.pick(network_.callers(nonterminal));
      if (!ways_.is_usable(call.from, {nonterminal, call.target})) continue;
      Word rest;
      sampler_.append_rest(call.target, rest);
      levels -= is_silent(rest) && is_silent(ways_.before(call.from)) ? 0 : 1;
      grown = within(std::move(grown), call, rest);
    }
    const std::uint32_t wildness = 1U << random.below(4);
    sampler_.expand(grown.before, random.below(1 + wildness), budget);
    sampler_.expand(grown.after, random.below(1 + wildness), budget);
    if (!seed.splice) sampler_.expand(grown.focus, random.below(2 + (2 * wildness)), budget);
    if (!finish(grown, offer, budget)) return;
  }
}

std::optional<Seed> Prober::random_seed() {
  if (sampler_.bodies().empty()) return std::nullopt;
  Seed seed{sampler_.random().pick(sampler_.bodies())};
  sampler_.append_rest(network_.bodies[seed.body].start, seed.focus);
  return seed;
}

const std::optional<std::string>& Prober::shortest_text(RuleId rule, Budget& budget) {
  const auto [known, added] = shortest_.try_emplace(rule);
  if (!added) return known->second;
  const auto cost = [&](BodyId body) { return language_.certain.to_end(network_.bodies[body].start); };
  const auto best = std::ranges::min_element(ways_.bodies_of(rule), {}, cost);
  if (best == ways_.bodies_of(rule).end()) return known->second;
  const std::optional<Word> word = language_.certain.expand(ways_.after(network_.bodies[*best].start), budget);
  if (std::optional<WrittenText> written = word ? side_.workbench().write(*word) : std::nullopt)
    known->second = std::move(written->text);
  return known->second;
}

}  // namespace ambilint::comparison
