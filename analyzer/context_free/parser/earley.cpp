#include "analyzer/context_free/parser/earley.h"

#include <utility>

namespace ambilint {
namespace {

/// Below this length, needless completions cost less than ruling them out.
constexpr std::size_t kLongInput = 200;
constexpr std::size_t kFewBodies = 6;

enum FollowAnswer : std::uint8_t { kUnasked, kNo, kYes };

}  // namespace

EarleyParser::EarleyParser(const Network& network, const Lookahead& lookahead, const LrTable* table)
    : network_(network), lookahead_(lookahead), table_(table), latest_frame_(network.symbol_count(), kNone) {}

const Chart* EarleyParser::parse(const Input& input, const Start& start, Budget& budget) {
  input_ = &input;
  start_ = &start;
  budget_ = &budget;
  for (const Chart::Frame& frame : chart_.frames) latest_frame_[frame.nonterminal] = kNone;
  const auto clear = [](auto&... containers) { (containers.clear(), ...); };
  clear(chart_.frames, chart_.items, chart_.links, chart_.nodes, chart_.roots, chart_.expected, frame_work_,
        earlier_frame_, waiters_, scans_, follow_questions_, follow_answers_);
  chart_.has_choice = false;

  look_at(0);
  std::vector<std::uint32_t> root_frames;
  root_frames.reserve(start.roots.size());
  for (const Symbol root : start.roots) root_frames.push_back(call(root, table_ != nullptr ? start.lr_state : 0));
  for (std::uint32_t item = 0;;) {
    for (; item < chart_.items.size(); ++item) {
      if (!budget.spend()) return nullptr;
      process(item);
    }
    chart_.read = position_;
    if (position_ == input.symbols.size()) break;
    if (scans_.empty()) return &chart_;
    look_at(position_ + 1);
    for (const Scan& scan : scans_) advance(scan.item, scan.edge, kNone);
    scans_.clear();
  }
  for (const std::uint32_t frame : root_frames) {
    const std::uint32_t node = frame_work_[frame].latest_node;
    if (node != kNone && chart_.nodes[node].end == position_) chart_.roots.push_back(node);
  }
  chart_.has_choice = chart_.has_choice || chart_.roots.size() > 1;
  std::ranges::sort(chart_.expected);
  chart_.expected.erase(std::ranges::unique(chart_.expected).begin(), chart_.expected.end());
  return &chart_;
}

void EarleyParser::look_at(std::uint32_t position) {
  position_ = position;
  budget_->spend(2);
  items_here_.clear();
  item_of_key_.clear();
  next_terminals_.clear();
  if (position == input_->symbols.size()) {
    if (start_->follow != kNone) next_terminals_.push_back(start_->follow);
    return;
  }
  if (!input_->alternatives.empty()) next_terminals_ = input_->alternatives[position];
  const Symbol next = (input_->first_terminals.empty() ? input_->symbols : input_->first_terminals)[position];
  if (next != kNone) next_terminals_.push_back(next);
}

bool EarleyParser::viable(StateId state) const {
  for (const Symbol terminal : next_terminals_) {
    if (lookahead_.can_be_next(state, terminal)) return true;
  }
  return next_terminals_.empty();
}

bool EarleyParser::may_start(Symbol nonterminal) const {
  for (const Symbol terminal : next_terminals_) {
    if (lookahead_.symbol_starts_with(nonterminal, terminal)) return true;
  }
  return next_terminals_.empty() || lookahead_.nullable(nonterminal);
}

void EarleyParser::process(std::uint32_t item) {
  const StateId state = chart_.items[item].state;
  const LrState lr_state = chart_.items[item].lr_state;
  const std::optional<FirstAction>& action = start_->first_action;
  if (action && action->reduces && position_ == action->position + 1) {
    const std::uint32_t link = chart_.items[item].first_link;
    if (link != kNone && chart_.links[link].symbol == FirstAction::kMark) return complete(item);
  }
  if (action && position_ == action->position) {
    if (state == action->item) scans_.push_back({item, {FirstAction::kMark, state}});
  } else if (position_ < input_->symbols.size()) {
    scan(item, input_->symbols[position_]);
    if (!input_->alternatives.empty()) {
      for (const Symbol terminal : input_->alternatives[position_]) scan(item, terminal);
    }
  } else if (next_terminals_.empty()) {
    budget_->spend(network_.terminal_edges(state).size() / 4);
    for (const Edge& edge : network_.terminal_edges(state)) {
      if (table_ == nullptr || table_->move(lr_state, edge.symbol) != kNone) chart_.expected.push_back(edge.symbol);
    }
  }
  budget_->spend(network_.call_edges(state).size() / 2);
  for (const Edge& edge : network_.call_edges(state)) {
    if (!may_start(edge.symbol)) continue;
    const std::uint32_t frame = call(edge.symbol, lr_state);
    FrameWork& work = frame_work_[frame];
    waiters_.push_back({item, edge.target, work.first_waiter});
    work.first_waiter = waiters_.size() - 1;
    if (work.latest_node != kNone) advance(item, edge, work.latest_node);
  }
  if (network_.accepting(state) && may_complete()) complete(item);
}

bool EarleyParser::may_complete() const {
  const std::optional<FirstAction>& action = start_->first_action;
  return !action || position_ > action->position + (action->reduces ? 0 : 1);
}

void EarleyParser::scan(std::uint32_t item, Symbol symbol) {
  const StateId target = network_.step(chart_.items[item].state, symbol);
  if (target == kNone) return;
  if (table_ == nullptr || table_->move(chart_.items[item].lr_state, symbol) != kNone) {
    scans_.push_back({item, {symbol, target}});
  }
}

const std::vector<BodyId>& EarleyParser::bodies_to_try(Symbol nonterminal) {
  const std::vector<BodyId>& all = network_.nonterminal(nonterminal).bodies;
  if (all.size() <= kFewBodies || next_terminals_.size() != 1) return all;
  const auto [id, added] = predictions_.intern({nonterminal, next_terminals_.front()});
  if (added) {
    budget_->spend(all.size() / 8);
    std::vector<BodyId>& bodies = predicted_bodies_.emplace_back();
    std::ranges::copy_if(all, std::back_inserter(bodies), [&](BodyId id) { return viable(network_.bodies[id].start); });
  }
  return predicted_bodies_[id];
}

std::uint32_t EarleyParser::call(Symbol nonterminal, LrState lr_state) {
  for (std::uint32_t frame = latest_frame_[nonterminal]; frame != kNone && chart_.frames[frame].begin == position_;
       frame = earlier_frame_[frame]) {
    if (chart_.frames[frame].lr_state == lr_state) return frame;
  }
  const auto frame = static_cast<std::uint32_t>(chart_.frames.size());
  chart_.frames.push_back({nonterminal, position_, lr_state});
  frame_work_.emplace_back();
  earlier_frame_.push_back(std::exchange(latest_frame_[nonterminal], frame));
  for (const BodyId id : bodies_to_try(nonterminal)) {
    const Body& body = network_.bodies[id];
    if (viable(body.start) && (start_->conditional_bodies || !body.conditional)) {
      chart_.items.push_back({frame, body.start, lr_state});
    }
  }
  return frame;
}

void EarleyParser::complete(std::uint32_t item) {
  const Chart::Item done = chart_.items[item];
  const Chart::Frame frame = chart_.frames[done.frame];
  if (next_terminals_.size() == 1) {
    const Symbol next = next_terminals_.front();
    if (table_ != nullptr && !table_->may_reduce(done.lr_state, network_.states[done.state].body, next)) return;
    const bool inside = frame.begin < position_ && position_ < input_->symbols.size();
    if (inside && input_->symbols.size() > kLongInput && !can_follow(done.frame, next)) return;
  }
  std::uint32_t& node = frame_work_[done.frame].latest_node;
  if (node != kNone && chart_.nodes[node].end == position_) {
    chart_.items[item].next_in_node = std::exchange(chart_.nodes[node].first_item, item);
    chart_.has_choice = true;
    return;
  }
  node = chart_.nodes.size();
  chart_.nodes.push_back({done.frame, position_, item});
  for (std::uint32_t at = frame_work_[done.frame].first_waiter; at != kNone; at = waiters_[at].next) {
    advance(waiters_[at].item, {frame.nonterminal, waiters_[at].target}, node);
  }
}

void EarleyParser::advance(std::uint32_t item, Edge edge, std::uint32_t node) {
  budget_->spend();
  if (!viable(edge.target)) return;
  const std::uint32_t frame = chart_.items[item].frame;
  const LrState lr_state = table_ != nullptr ? table_->move(chart_.items[item].lr_state, edge.symbol) : 0;
  if (lr_state == kNone) return;
  const auto [key, added] = items_here_.intern({frame, edge.target, lr_state});
  if (added) {
    item_of_key_.push_back(chart_.items.size());
    chart_.items.push_back({frame, edge.target, lr_state});
  } else {
    chart_.has_choice = true;
  }
  std::uint32_t& first_link = chart_.items[item_of_key_[key]].first_link;
  chart_.links.push_back({item, node, edge.symbol, first_link});
  first_link = chart_.links.size() - 1;
}

bool EarleyParser::can_follow(std::uint32_t frame, Symbol terminal) {
  struct Visit {
    std::uint32_t question;
    std::uint32_t parent;
  };
  std::vector<Visit> visits;
  const auto ask = [&](std::uint32_t about, std::uint32_t parent) {
    const auto [question, added] = follow_questions_.intern({about, terminal});
    if (added) follow_answers_.push_back(kUnasked);
    if (follow_answers_[question] != kUnasked) return follow_answers_[question] == kYes;
    follow_answers_[question] = kNo;
    visits.push_back({question, parent});
    return false;
  };
  if (ask(frame, kNone)) return true;
  for (std::uint32_t visit = 0; visit < visits.size(); ++visit) {
    const std::uint32_t current = follow_questions_[visits[visit].question][0];
    for (std::uint32_t at = frame_work_[current].first_waiter; at != kNone; at = waiters_[at].next) {
      budget_->spend();
      const Waiter& waiter = waiters_[at];
      if (!lookahead_.starts_with(waiter.target, terminal) &&
          !(lookahead_.can_end(waiter.target) && ask(chart_.items[waiter.item].frame, visit))) {
        continue;
      }
      for (const Visit& other : visits) follow_answers_[other.question] = kUnasked;
      for (std::uint32_t on_path = visit; on_path != kNone; on_path = visits[on_path].parent) {
        follow_answers_[visits[on_path].question] = kYes;
      }
      return true;
    }
  }
  return false;
}

}  // namespace ambilint
