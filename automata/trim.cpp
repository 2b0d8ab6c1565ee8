#include "automata/trim.h"

#include "automata/interner.h"

namespace ambilint::automata {
namespace {

using Kind = Vpda::Kind;
/// A state that a well-matched path reaches from an entry: the target of a call, or `kNone` for an empty stack.
using PlaceId = std::uint32_t;

class Trimmer {
 public:
  Trimmer(const Vpda& vpda, Budget& budget) : vpda_(vpda), outgoing_(vpda), budget_(budget) {}

  std::optional<UsefulPart> run() {
    place_for(kNone, 0);
    for (PlaceId place = 0; place < places_.size() && !budget_.exhausted(); ++place) leave(place);
    if (budget_.exhausted()) return std::nullopt;
    return walk_back();
  }

 private:
  /// A transition, taken from a place.
  struct Move {
    PlaceId place = kNone;
    std::uint32_t transition = kNone;
  };
  /// A way into a place: an internal move, or a call with the return that matches it.
  using Step = std::array<Move, 2>;
  /// The calls into one entry that push one symbol, and the returns from there that pop it.
  struct Meeting {
    std::vector<Move> calls;
    std::vector<Move> returns;
  };

  PlaceId place_for(StateId entry, StateId state) {
    const auto [place, added] = places_.intern({entry, state});
    if (added) steps_into_.emplace_back();
    return place;
  }

  Meeting& meeting(StateId entry, Symbol symbol) {
    const auto [id, added] = meeting_ids_.intern({entry, symbol});
    if (added) meetings_.emplace_back();
    return meetings_[id];
  }

  void add_step(const Move& first, const Move& second, StateId target) {
    if (!budget_.spend(3)) return;
    const PlaceId place = place_for(places_[first.place][0], target);
    steps_into_[place].push_back({first, second});
  }

  void leave(PlaceId place) {
    const auto [entry, state] = places_[place];
    for (const std::uint32_t at : outgoing_.of(state, Kind::Internal))
      add_step({place, at}, {}, vpda_.transitions[at].to);
    for (const std::uint32_t at : outgoing_.of(state, Kind::Call)) {
      const Vpda::Transition& call = vpda_.transitions[at];
      if (!budget_.spend(2)) return;
      place_for(call.to, call.to);
      Meeting& met = meeting(call.to, call.symbol);
      met.calls.push_back({place, at});
      for (const Move& exit : met.returns) add_step({place, at}, exit, vpda_.transitions[exit.transition].to);
    }
    for (const std::uint32_t at : outgoing_.of(state, Kind::Return)) {
      if (entry == kNone || !budget_.spend(2)) return;
      Meeting& met = meeting(entry, vpda_.transitions[at].symbol);
      met.returns.push_back({place, at});
      for (const Move& call : met.calls) add_step(call, {place, at}, vpda_.transitions[at].to);
    }
  }

  [[nodiscard]] UsefulPart walk_back() const {
    UsefulPart useful{std::vector<bool>(vpda_.accepting.size()), std::vector<bool>(vpda_.transitions.size())};
    std::vector<bool> seen(places_.size());
    std::vector<PlaceId> pending;
    const auto keep = [&](PlaceId place) {
      if (seen[place]) return;
      seen[place] = true;
      useful.states[places_[place][1]] = true;
      pending.push_back(place);
    };
    for (PlaceId place = 0; place < places_.size(); ++place) {
      if (places_[place][0] == kNone && vpda_.accepting[places_[place][1]]) keep(place);
    }
    while (!pending.empty()) {
      const PlaceId place = pending.back();
      pending.pop_back();
      for (const Step& step : steps_into_[place]) {
        for (const Move& move : step) {
          if (move.place == kNone) continue;
          useful.transitions[move.transition] = true;
          keep(move.place);
        }
      }
    }
    return useful;
  }

  const Vpda& vpda_;
  Outgoing outgoing_;
  Budget& budget_;
  TupleInterner<2> places_;
  std::vector<std::vector<Step>> steps_into_;
  TupleInterner<2> meeting_ids_;
  std::vector<Meeting> meetings_;
};

}  // namespace

std::optional<UsefulPart> trim(const Vpda& vpda, Budget& budget) { return Trimmer(vpda, budget).run(); }

}  // namespace ambilint::automata
