#include "analyzer/peg/parser/interpreter.h"

#include <algorithm>
#include <utility>

namespace ambilint::peg {

using Status = Match::Status;

Match Interpreter::match(NodeId node, std::uint32_t position) {
  enter(node, position, false);
  while (!stack_.empty() && budget_.spend()) {
    Frame& frame = stack_.back();
    if (frame.done > 0 && !resume(frame)) {
      if (frame.memo != kNone) memo_[frame.memo] = result_;
      if (frame.memo != kNone && trace_ != nullptr) trace_return(frame);
      stack_.pop_back();
      continue;
    }
    const Node& current = program_[frame.node];
    const bool several = current.kind == NodeKind::Sequence || current.kind == NodeKind::Choice;
    const NodeId child = current.kind == NodeKind::Call ? program_.unwrapped(program_.root(current.callee))
                                                        : current.children[several ? frame.done : 0];
    ++frame.done;
    enter(child, frame.position, frame.quiet || current.kind == NodeKind::And || current.kind == NodeKind::Not);
  }
  stack_.clear();
  return budget_.exhausted() ? Match{Status::Unknown} : result_;
}

Match Interpreter::match_whole(NodeId node) {
  const Match result = match(node, 0);
  if ((!result.matches() && result.status != Status::MayMatch) || result.end == input_.size()) return result;
  refuse(kNone, result.end, false);
  return result_;
}

void Interpreter::enter(NodeId id, std::uint32_t position, bool quiet) {
  const Node& node = program_[id];
  std::uint32_t memo = kNone;
  if (may_begin_ && !may_begin_(id, position)) return refuse(id, position, true);
  switch (node.kind) {
    case NodeKind::Chars:
      if (position == input_.size() || !node.chars->contains(input_[position])) return refuse(id, position, quiet);
      result_ = {Status::Matches, position + 1};
      return;
    case NodeKind::StartOfInput:
      result_ = {position == 0 ? Status::Matches : Status::Fails, position};
      return;
    case NodeKind::Opaque:
      result_ = {node.loops ? Status::Loops : Status::Unknown, position, id};
      return;
    case NodeKind::Call: {
      quiet = quiet || trace_ != nullptr || node.callee == program_.traits().implicit_space;
      const auto [call, added] = calls_.intern({(node.callee * 2) + (quiet ? 1 : 0), position});
      if (!added) {
        result_ = memo_[call];
        if (trace_ != nullptr) trace_repeat(id, call);
        return;
      }
      memo = call;
      memo_.push_back({Status::Loops, position, id});  // what a call finds while this one is still running
      break;
    }
    default:
      if (!node.children.empty()) break;
      if (node.assumed) assumptions_.push_back({id, position, position});
      result_ = {node.kind == NodeKind::Sequence ? Status::Matches : Status::Fails, position};
      return;
  }
  const std::uint32_t entry = trace_ == nullptr ? kNone : trace_entry(id);
  if (memo != kNone && trace_ != nullptr) first_entries_.push_back(entry);
  stack_.push_back({.node = id, .begin = position, .position = position, .quiet = quiet, .memo = memo, .entry = entry});
}

/// Until a call returns, its `repeated` holds the count at which it began.
std::uint32_t Interpreter::trace_entry(NodeId id) {
  trace_->entries.push_back({id, stack_.empty() ? kNone : stack_.back().entry, 0, trace_->uncached});
  return trace_->entries.size() - 1;
}

void Interpreter::trace_return(const Frame& frame) {
  Trace::Entry& entry = trace_->entries[frame.entry];
  if (program_.grows(program_[frame.node].callee)) trace_->uncached = entry.repeated;
  ++trace_->calls;
  entry.repeated = ++trace_->uncached - entry.repeated;
  entry.end = trace_->entries.size();
}

void Interpreter::trace_repeat(NodeId id, std::uint32_t call) {
  if (result_.status == Status::Loops) return;
  const std::uint32_t first = first_entries_[call];
  const double calls = trace_->entries[first].repeated;
  trace_->calls += calls;
  trace_->uncached += calls;
  if (!program_.grows(program_[id].callee)) trace_->repeats.push_back({first, trace_entry(id)});
}

bool Interpreter::resume(Frame& frame) {
  const Node& node = program_[frame.node];
  if (result_.status == Status::Loops || node.kind == NodeKind::Call) return false;
  if (node.kind == NodeKind::And || node.kind == NodeKind::Not) {
    if (!result_.matches() && !result_.fails()) {
      result_ = {Status::MayMatch, frame.begin, result_.cause};
    } else if (result_.matches() == (node.kind == NodeKind::And)) {
      result_ = {Status::Matches, frame.begin};
    } else {
      refuse(frame.node, frame.begin, frame.quiet);
    }
    return false;
  }
  if (result_.status == Status::Unknown) return false;
  if (node.kind == NodeKind::Choice) return resume_choice(frame);
  if (node.kind == NodeKind::Repeat) return resume_repeat(frame);
  if (result_.fails()) return false;
  if (!result_.matches()) frame.doubt = result_;
  frame.position = result_.end;
  if (frame.done < node.children.size()) return true;
  if (!frame.doubt.fails()) result_ = {Status::MayMatch, frame.position, frame.doubt.cause};
  return false;
}

bool Interpreter::resume_choice(Frame& frame) {
  if (!result_.fails() && !frame.doubt.fails() && result_.end != frame.doubt.end) {
    result_ = {Status::Unknown, frame.begin, frame.doubt.cause};
    return false;
  }
  if (result_.matches()) return false;
  if (!result_.fails()) frame.doubt = result_;
  result_ = frame.doubt;
  return frame.done < program_[frame.node].children.size();
}

bool Interpreter::resume_repeat(Frame& frame) {
  const Node& node = program_[frame.node];
  if (result_.fails()) {
    if (frame.done > node.min) result_ = {Status::Matches, frame.position};
    return false;
  }
  if (!result_.matches()) {
    result_.status = Status::Unknown;
    return false;
  }
  // After an empty round, every further one would be the same.
  if (result_.end == frame.position) {
    if (node.max == kUnbounded) result_ = {Status::Loops, frame.position, frame.node};
    return false;
  }
  frame.position = result_.end;
  return frame.done < node.max;
}

void Interpreter::refuse(NodeId id, std::uint32_t position, bool quiet) {
  result_ = {};
  if (quiet || position < farthest_) return;
  if (position > farthest_) expected_.clear();
  farthest_ = position;
  expected_.push_back(id);
}

Parse Interpreter::parse(NodeId node, std::uint32_t position) {
  Parse result;
  std::vector<Visit> pending{{node, position, match(node, position).end}};
  while (!pending.empty() && budget_.spend()) {
    const Visit visit = pending.back();
    pending.pop_back();
    const auto parent = static_cast<std::uint32_t>(result.size());
    result.push_back(visit);
    const Node& current = program_[visit.node];
    const std::size_t first_child = pending.size();
    std::uint32_t at = visit.begin;
    const auto take = [&](NodeId child) {
      const Match found = match(child, at);
      if (found.matches()) pending.push_back({child, std::exchange(at, found.end), found.end, parent});
      if (found.status == Status::MayMatch) guessed_ = found.cause;
      return found.matches();
    };
    if (current.kind == NodeKind::Call) {
      pending.push_back({program_.root(current.callee), visit.begin, visit.end, parent});
    } else if (current.kind == NodeKind::Choice) {
      for (std::size_t index = 0; index < current.children.size() && !take(current.children[index]);) ++index;
    } else if (current.kind == NodeKind::Sequence) {
      for (const NodeId child : current.children) take(child);
    } else if (current.kind == NodeKind::Repeat) {
      for (std::uint32_t round = 0; round < current.max && take(current.children.front()) && pending.back().begin < at;)
        ++round;
    }
    std::reverse(pending.begin() + first_child, pending.end());
  }
  return result;
}

}  // namespace ambilint::peg
