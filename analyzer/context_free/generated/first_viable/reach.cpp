#include "analyzer/context_free/generated/first_viable/reach.h"

namespace ambilint::first_viable {

Reach::Reach(const Decisions& decisions, std::span<const Symbol> tokens, RuleId entry, Budget& budget)
    : decisions_(decisions), tokens_(tokens), budget_(budget) {
  open(entry, kNone, 0);
  for (ItemId id = 0; id < items_.size() && !budget.exhausted(); ++id) process(id);
  marked_.resize(items_.size());
}

void Reach::add(CallId call, PointId point, std::uint32_t position, ItemId previous) {
  if (position < tokens_.size() && !decisions_.starts_with(point, tokens_[position]) &&
      !(decisions_.can_end(point) && decisions_.can_follow(decisions_[point].rule, tokens_[position]))) {
    return;
  }
  if (decisions_[point].is_operator() && decisions_[point].place >= calls_[call][1]) return;
  budget_.spend();
  const auto [id, is_new] = items_.intern({call, point, position});
  if (is_new) first_links_.push_back(kNone);
  if (previous == kNone) return;
  links_.push_back({previous, first_links_[id]});
  first_links_[id] = links_.size() - 1;
}

CallId Reach::open(RuleId rule, std::uint32_t place, std::uint32_t position) {
  const auto [call, is_new] = calls_.intern({rule, place, position});
  if (!is_new) return call;
  uses_.emplace_back();
  add(call, decisions_.start_of(rule), position, kNone);
  return call;
}

void Reach::resume(ItemId caller, std::uint32_t end) {
  budget_.spend();
  add(items_[caller][0], decisions_[items_[caller][1]].next(), end, caller);
}

void Reach::process(ItemId id) {
  const auto [call, at, position] = items_[id];
  const Point& point = decisions_[at];
  if (point.kind == Point::Kind::Read) {
    const bool ended = position == tokens_.size();
    if (std::ranges::binary_search(point.terminals, ended ? decisions_.end_token() : tokens_[position])) {
      add(call, point.next(), ended ? position : position + 1, id);
    }
  } else if (point.kind == Point::Kind::Call) {
    const CallId callee = open(point.callee, point.place, position);
    uses_[callee].callers.push_back(id);
    for (const std::uint32_t end : uses_[callee].ends) resume(id, end);
  } else if (point.kind == Point::Kind::Stop) {
    uses_[call].ends.push_back(position);
    for (const ItemId caller : uses_[call].callers) resume(caller, position);
  } else {
    budget_.spend(point.onward.size() / 16);
    for (const PointId next : point.onward) add(call, next, position, id);
  }
}

std::vector<ItemId> Reach::leading_to(CallId call, std::span<const std::uint32_t> ends) {
  std::vector<ItemId> found;
  const auto mark = [&](ItemId id) {
    budget_.spend();
    if (id == kNone || marked_[id]) return;
    marked_[id] = true;
    found.push_back(id);
  };
  for (const std::uint32_t end : ends) mark(item(call, Decisions::stop_of(calls_[call][0]), end));
  for (std::size_t at = 0; at < found.size();) {
    for (std::uint32_t link = first_links_[found[at++]]; link != kNone; link = links_[link].next)
      mark(links_[link].previous);
  }
  for (const ItemId id : found) marked_[id] = false;
  std::ranges::sort(found);
  return found;
}

}  // namespace ambilint::first_viable
