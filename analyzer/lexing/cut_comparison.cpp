#include "analyzer/lexing/cut_comparison.h"

#include <algorithm>
#include <set>

#include "analyzer/lexing/lexeme_search.h"
#include "analyzer/lexing/pattern_ids.h"
#include "analyzer/lexing/token_reader.h"
#include "automata/subsequence.h"
#include "automata/utf8.h"

namespace ambilint::lexing {
namespace {

constexpr std::uint32_t kImplicitSpace = kNone - 1;

/// One lexer's part in the walk.
class ComparedLexer {
 public:
  ComparedLexer(const CheckContext& context, PatternIds& numbering)
      : grammar_(context.grammar), reader_(grammar_), ids(numbering.of_rules(grammar_, context.sources)) {
    if (!grammar_.lexical || grammar_.lexical->skips_white_space) ids.push_back(kImplicitSpace);
    shared.resize(ids.size());
    first_ = matcher().size() - ids.size();
    dead_ = matcher().start({});
  }

  PatternMatcher& matcher() { return reader_.matcher(); }
  const LexicalRule& rule(std::uint32_t place) { return matcher().rule(first_ + place); }
  [[nodiscard]] bool is_dead(StateId state) const { return state == dead_; }
  [[nodiscard]] bool is_contextual() const { return reader_.is_contextual(); }

  template <class Wanted>
  StateId start(ModeId mode, const Wanted& wanted) {
    std::vector<PatternId> patterns;
    for (std::uint32_t place = 0; place < ids.size(); ++place) {
      if (rule(place).mode == mode && wanted(place)) patterns.push_back(first_ + place);
    }
    return matcher().assume_assertions(matcher().start(patterns));
  }
  StateId step(StateId state, char32_t character) {
    return matcher().assume_assertions(matcher().step(state, character));
  }
  /// The place of the rule that wins there, or `kNone`.
  std::uint32_t winner(StateId state) {
    const std::vector<PatternMatcher::Acceptance>& accepted = matcher().accepted(state);
    return accepted.empty() ? kNone : accepted.front().pattern - first_;
  }
  bool hangs_on_assertion(StateId state) {
    return std::ranges::any_of(matcher().accepted(state), [](const auto& each) { return each.assumed || each.tested; });
  }
  std::vector<TokenId> tokens_beginning_with(char32_t character, ModeId mode) {
    std::vector<TokenId> tokens;
    for (std::uint32_t place = 0; place < ids.size(); ++place) {
      const PatternId pattern = first_ + place;
      if (rule(place).mode != mode) continue;
      if (is_dead(step(matcher().assume_assertions(matcher().start({&pattern, 1})), character))) continue;
      tokens.push_back(rule(place).continued ? kNone : rule(place).token);
    }
    return tokens;
  }
  void add_character_sets(std::set<automata::CharSet>& sets) {
    const auto add = [&](const Expr& expr) {
      if (expr.kind == ExprKind::Chars) sets.insert(expr.chars);
    };
    for (std::uint32_t place = 0; place < ids.size(); ++place) for_each_expr(rule(place).pattern, add);
    if (!grammar_.lexical) return;
    for (const Expr& fragment : grammar_.lexical->fragments) for_each_expr(fragment, add);
  }

 private:
  const Grammar& grammar_;
  TokenReader reader_;
  PatternId first_ = 0;
  StateId dead_ = kNone;

 public:
  std::vector<std::uint32_t> ids;
  std::vector<bool> shared;  ///< the other has this rule too, and in the same order
};

bool goes_on_alike(const LexicalRule& own, const LexicalRule& other) {
  const auto same = [](ModeChange left, ModeChange right) {
    return left.kind == right.kind && left.mode == right.mode;
  };
  return own.continued == other.continued && (own.token == kNone) == (other.token == kNone) &&
         std::ranges::equal(own.mode_changes, other.mode_changes, same);
}

class CutWalk {
 public:
  CutWalk(const CheckContext& own, const CheckContext& other, automata::Budget& budget)
      : own_(own, numbering_), other_(other, numbering_), budget_(budget) {}

  void run(CutComparison& result) {
    result_ = &result;
    result.identical = own_.ids == other_.ids;
    if (own_.is_contextual() || other_.is_contextual()) return pair_lone_rules();
    for (const auto& [own, other] : automata::common_subsequence(own_.ids, other_.ids)) {
      own_.shared[own] = other_.shared[other] = true;
      result.lexemes.push_back({own_.rule(own).token, other_.rule(other).token, true});
    }
    if (result.identical) return;
    choose_characters();
    std::set<ModeId> modes;
    for (std::uint32_t place = 0; place < own_.ids.size(); ++place) modes.insert(own_.rule(place).mode);
    for (const ModeId mode : modes) walk(mode);
  }

 private:
  /// `last` is the latest rule that matched for the own lexer; if it matches no longer, `next` came after it.
  struct Place {
    StateId own, other, own_changed, other_changed;
    std::uint32_t last;
    char32_t next;
  };

  void pair_lone_rules() {
    for (std::uint32_t own = 0; own < own_.ids.size(); ++own) {
      const std::uint32_t other =
          result_->identical ? own : std::ranges::find(other_.ids, own_.ids[own]) - other_.ids.begin();
      if (other < other_.ids.size()) {
        result_->lexemes.push_back({own_.rule(own).token, other_.rule(other).token, true});
        continue;
      }
      const StateId start = own_.start(0, [&](std::uint32_t place) { return place == own; });
      const PatternId pattern = own_.matcher().size() - own_.ids.size() + own;
      result_->lexemes.push_back({own_.rule(own).token, kNone, false});
      for (std::string& text : find_lexemes(own_.matcher(), start, pattern)) {
        result_->lexemes.push_back({own_.rule(own).token, kNone, false, std::move(text)});
      }
    }
  }

  void choose_characters() {
    std::set<automata::CharSet> sets;
    own_.add_character_sets(sets);
    other_.add_character_sets(sets);
    for (const automata::CharSet& part : automata::partition(std::vector(sets.begin(), sets.end())).classes) {
      if (part.example()) characters_.push_back(plainest(part));
    }
    std::ranges::stable_sort(characters_, {}, oddness);
  }

  void walk(ModeId mode) {
    const auto any = [](std::uint32_t) { return true; };
    mode_ = mode;
    places_.clear();
    routes_.clear();
    arrive({own_.start(mode, any), other_.start(mode, any),
            own_.start(mode, [&](std::uint32_t place) { return !own_.shared[place]; }),
            other_.start(mode, [&](std::uint32_t place) { return !other_.shared[place]; }), kNone, 0},
           kNone, 0);
    for (std::uint32_t at = 0; at < places_.size(); ++at) {
      if (!budget_.spend(characters_.size())) {
        result_->complete = false;
        return;
      }
      const auto [own, other, own_changed, other_changed, last, next] = places_[at];
      const bool just_matched = own_.winner(own) != kNone;
      for (const char32_t character : characters_) {
        const StateId own_rest = own_.step(own_changed, character);
        const StateId other_rest = other_.step(other_changed, character);
        if (own_.is_dead(own_rest) && other_.is_dead(other_rest)) continue;
        arrive({own_.step(own, character), other_.step(other, character), own_rest, other_rest, last,
                just_matched ? character : next},
               at, character);
      }
    }
  }

  void arrive(Place place, std::uint32_t from, char32_t character) {
    const std::uint32_t own = own_.winner(place.own);
    const std::uint32_t other = other_.winner(place.other);
    if (own != kNone) place.last = own, place.next = 0;
    const auto [id, added] =
        places_.intern({place.own, place.other, place.own_changed, place.other_changed, place.last, place.next});
    if (!added) return;
    routes_.emplace_back(from, character);
    if (from == kNone) {
      // What an empty match does depends on the text after it.
      result_->complete &= own_.winner(place.own_changed) == kNone && other_.winner(place.other_changed) == kNone;
      return;
    }
    result_->complete &= !own_.hangs_on_assertion(place.own) && !other_.hangs_on_assertion(place.other);
    if (own != kNone) {
      const bool alike = other != kNone && goes_on_alike(own_.rule(own), other_.rule(other));
      const TokenId token = other == kNone ? kNone : other_.rule(other).token;
      const bool is_shared = alike && own_.shared[own] && other_.shared[other];
      if (!is_shared && told_.intern({own, other, 0}).second) {
        result_->lexemes.push_back(
            {own_.rule(own).continued ? kNone : own_.rule(own).token, token, alike, text_of(id)});
      }
    } else if (other != kNone && place.last != kNone && told_.intern({place.last, place.next, 1}).second) {
      add_overrun(own_.rule(place.last), place.next, id);
    }
  }

  void add_overrun(const LexicalRule& passed, char32_t next, std::uint32_t place) {
    budget_.spend(own_.ids.size());
    std::vector<TokenId> tokens =
        passed.mode_changes.empty() ? own_.tokens_beginning_with(next, mode_) : std::vector<TokenId>{kNone};
    if (tokens.empty()) return;
    result_->overruns.push_back({passed.continued ? kNone : passed.token, std::move(tokens), text_of(place)});
  }

  [[nodiscard]] std::string text_of(std::uint32_t place) const {
    std::u32string text;
    for (; routes_[place].first != kNone; place = routes_[place].first) text += routes_[place].second;
    std::ranges::reverse(text);
    return automata::to_utf8(text);
  }

  PatternIds numbering_;
  ComparedLexer own_;
  ComparedLexer other_;
  automata::Budget& budget_;
  CutComparison* result_ = nullptr;
  std::vector<char32_t> characters_;
  ModeId mode_ = 0;
  automata::TupleInterner<6> places_;
  std::vector<std::pair<std::uint32_t, char32_t>> routes_;
  automata::TupleInterner<3> told_;
};

}  // namespace

CutComparison compare_cuts(const CheckContext& own, const CheckContext& other, automata::Budget& budget) {
  CutComparison result;
  try {
    CutWalk(own, other, budget).run(result);
  } catch (const JobError&) {
    result.complete = false;
  }
  return result;
}

}  // namespace ambilint::lexing
