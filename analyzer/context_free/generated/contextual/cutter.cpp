#include "analyzer/context_free/generated/contextual/cutter.h"

#include <set>

namespace ambilint {
namespace {

constexpr std::uint64_t kHashBase = 0x9E3779B97F4A7C15ULL;
/// A prime, since sums modulo a power of two collide on long periodic texts.
constexpr std::uint64_t kHashModulus = (std::uint64_t{1} << 61) - 1;

std::uint64_t multiply_add(std::uint64_t left, std::uint64_t right, std::uint64_t added) {
  return static_cast<std::uint64_t>(((static_cast<__uint128_t>(left) * right) + added) % kHashModulus);
}

}  // namespace

Word word_of(const Cut& cut) {
  Word word;
  word.reserve(cut.size());
  for (const Piece& piece : cut) word.push_back(piece.terminal);
  return word;
}

std::vector<std::string> lexemes_of(const Cut& cut, std::string_view text) {
  std::vector<std::string> lexemes;
  lexemes.reserve(cut.size());
  for (const Piece& piece : cut) lexemes.emplace_back(text.substr(piece.begin, piece.end - piece.begin));
  return lexemes;
}

std::vector<Symbol> terminals_of_tokens(const Language& language) {
  std::vector<Symbol> terminals(language.grammar.tokens.size(), kNone);
  for (Symbol terminal = 1; terminal < language.network.terminals.size(); ++terminal) {
    terminals[language.network.terminals[terminal].token] = terminal;
  }
  return terminals;
}

Cutter::Cutter(Workbench& workbench)
    : workbench_(workbench),
      network_(workbench.language().network),
      patterns_(workbench.language().grammar),
      terminals_(terminals_of_tokens(workbench.language())),
      takes_longest_(workbench.language().grammar.conventions.generator.method == Generator::Method::None) {}

Symbol Cutter::terminal_of(lexing::PatternId pattern) const {
  const TokenId token = patterns_.rule(pattern).token;
  return token == kNone ? kNone : terminals_[token];
}

bool Cutter::is_preferred(Symbol terminal, Symbol other) const {
  const std::pair tokens(network_.terminals[terminal].token, network_.terminals[other].token);
  return std::ranges::count(workbench_.language().grammar.lexical->preferences, tokens) > 0;
}

bool Cutter::is_end(Symbol terminal) const {
  return terminal == kEndOfInput ||
         workbench_.language().grammar.tokens[network_.terminals[terminal].token].end_of_input;
}

void Cutter::run(const Request& request, std::uint32_t most, bool open_ended, Budget& budget) {
  request_ = request;
  most_ = most;
  open_ended_ = open_ended;
  budget_ = &budget;
  if (takes_longest_) longest_ = workbench_.lexer().tokenize(request.text);
  items_.clear();
  pieces_.clear();
  last_items_.clear();
  frames_ = {Frame{0}};
  latest_frame_.assign(network_.symbol_count(), kNone);
  scanned_ = {{0, {Item{network_.bodies[network_.entries[request.entry]].start, 0}}}};
  while (!scanned_.empty() && !budget.exhausted()) {
    const auto column = scanned_.extract(scanned_.begin());
    look_at(column.key());
    for (const Item& item : column.mapped()) add(item);
    for (std::uint32_t item = first_item_; item < items_.size() && budget.spend(); ++item) process(item);
    scan(first_item_);
  }
}

void Cutter::look_at(std::uint32_t offset) {
  offset_ = offset;
  first_item_ = items_.size();
  first_piece_ = pieces_.size();
  seen_.clear();
  places_.clear();
  counts_.clear();
  if (takes_longest_) {
    const auto next = std::ranges::lower_bound(longest_.lexemes, offset, {}, &Lexeme::begin);
    at_end_ = next == longest_.lexemes.end() && !longest_.error_offset;
    for (const TokenId token : next == longest_.lexemes.end() ? std::vector<TokenId>() : next->tokens) {
      pieces_.push_back({terminals_[token], next->begin, next->end});
    }
  } else {
    add_pieces_of_each_pattern();
  }
  const Piece through = request_.through;
  if (through.terminal == kNone || offset > through.begin) return;
  at_end_ = false;
  const auto passes_by = [&](const Piece& piece) {
    return piece.end > through.begin && (piece.begin != through.begin || piece.terminal != through.terminal);
  };
  pieces_.erase(std::remove_if(pieces_.begin() + first_piece_, pieces_.end(), passes_by), pieces_.end());
}

void Cutter::add_pieces_of_each_pattern() {
  for (std::set<std::uint32_t> begins{offset_}; !begins.empty(); begins.erase(begins.begin())) {
    skipped_to_ = *begins.begin();
    for (const auto& [pattern, end] : patterns_.matches(request_.text, skipped_to_)) {
      budget_->spend(1 + ((end - skipped_to_) / 4));
      if (terminal_of(pattern) == kNone) {
        begins.insert(end);
      } else {
        pieces_.push_back({terminal_of(pattern), skipped_to_, end});
      }
    }
  }
  at_end_ = skipped_to_ == request_.text.size();
}

bool Cutter::viable(StateId state) const {
  const Lookahead& lookahead = workbench_.language().lookahead;
  return at_end_ || std::ranges::any_of(std::span(pieces_).subspan(first_piece_), [&](const Piece& piece) {
           return lookahead.can_be_next(state, piece.terminal);
         });
}

void Cutter::add(const Item& item) {
  const auto [place, is_new] = places_.intern({item.state, item.frame});
  if (is_new) counts_.push_back(0);
  const auto low = static_cast<std::uint32_t>(item.hash.sum);
  const auto high = static_cast<std::uint32_t>(item.hash.sum >> 32);
  if (counts_[place] == most_ || !seen_.intern({item.state, item.frame, low, high}).second) return;
  ++counts_[place];
  items_.push_back(item);
}

void Cutter::advance(Waiter waiter, std::uint32_t child) {
  budget_->spend();
  if (!viable(waiter.target)) return;
  const Hash before = items_[waiter.item].hash;
  const Hash after = items_[child].hash;
  const Hash both{multiply_add(before.sum, after.scale, after.sum), multiply_add(before.scale, after.scale, 0)};
  add({waiter.target, items_[waiter.item].frame, both, waiter.item, child});
}

void Cutter::process(std::uint32_t item) {
  const Item here = items_[item];
  if (at_end_) {
    last_items_.push_back(item);
    for (const Edge& edge : network_.terminal_edges(here.state)) {
      if (is_end(edge.symbol)) add({edge.target, here.frame, here.hash, item});
    }
  }
  for (const Edge& edge : network_.call_edges(here.state)) {
    std::uint32_t& frame = latest_frame_[edge.symbol];
    if (frame == kNone || frames_[frame].offset != offset_) {
      frame = frames_.size();
      frames_.push_back({offset_});
      budget_->spend(network_.nonterminal(edge.symbol).bodies.size() / 4);
      for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
        const StateId start = network_.bodies[body].start;
        if (viable(start) && !(open_ended_ && at_end_ && first_piece_ == pieces_.size())) add({start, frame});
      }
    }
    frames_[frame].waiters.push_back({item, edge.target});
    for (const std::uint32_t child : frames_[frame].empty) advance({item, edge.target}, child);
  }
  if (!network_.accepting(here.state)) return;
  if (frames_[here.frame].offset == offset_) frames_[here.frame].empty.push_back(item);
  for (const Waiter& waiter : frames_[here.frame].waiters) advance(waiter, item);
}

void Cutter::scan(std::uint32_t first_item) {
  const std::span<const Piece> here = std::span(pieces_).subspan(first_piece_);
  const auto is_wanted = [&](const Piece& piece) {
    return std::ranges::any_of(std::span(items_).subspan(first_item),
                               [&](const Item& item) { return network_.step(item.state, piece.terminal) != kNone; });
  };
  for (std::uint32_t at = first_piece_; at < pieces_.size(); ++at) {
    const Piece piece = pieces_[at];
    const auto outranks = [&](const Piece& other) {
      return is_preferred(other.terminal, piece.terminal) && is_wanted(other);
    };
    if (takes_longest_ && std::ranges::any_of(here, outranks)) continue;
    std::uint64_t own = piece.terminal;
    for (const char byte : request_.text.substr(piece.begin, piece.end - piece.begin)) {
      own = multiply_add(own, kHashBase / 3, static_cast<unsigned char>(byte));
    }
    budget_->spend((items_.size() - first_item) / 4);
    for (std::uint32_t item = first_item; item < items_.size(); ++item) {
      const StateId target = network_.step(items_[item].state, piece.terminal);
      if (target == kNone) continue;
      const Hash before = items_[item].hash;
      const Hash hash{multiply_add(before.sum, kHashBase, own), multiply_add(before.scale, kHashBase, 0)};
      scanned_[piece.end].push_back({target, items_[item].frame, hash, item, kNone, at});
    }
  }
}

void Cutter::append_pieces(std::uint32_t item, Cut& cut) const {
  for (std::vector<std::uint32_t> pending{item}; !pending.empty();) {
    const Item& last = items_[pending.back()];
    pending.pop_back();
    if (last.piece != kNone) cut.push_back(pieces_[last.piece]);
    if (last.previous != kNone) pending.push_back(last.previous);
    if (last.child != kNone && items_[last.child].hash.scale != 1) pending.push_back(last.child);
  }
}

std::vector<Cut> Cutter::cuts(const Request& request, std::uint32_t most, Budget& budget) {
  run(request, most, false, budget);
  std::vector<Cut> found;
  std::set<std::uint64_t> hashes;
  for (const std::uint32_t item : last_items_) {
    const bool whole = items_[item].frame == 0 && network_.accepting(items_[item].state);
    if (!whole || found.size() == most || !hashes.insert(items_[item].hash.sum).second) continue;
    append_pieces(item, found.emplace_back());
    std::ranges::reverse(found.back());
  }
  return found;
}

Tokenized Cutter::tokenized(const Cut& cut) const {
  Tokenized result;
  result.lexemes.reserve(cut.size());
  for (const Piece& piece : cut)
    result.lexemes.push_back({{network_.terminals[piece.terminal].token}, piece.begin, piece.end});
  return result;
}

Tokenized Cutter::furthest() {
  if (takes_longest_) return longest_;
  Cut cut;
  for (std::uint32_t item = first_item_;; item = frames_[items_[item].frame].waiters[0].item) {
    append_pieces(item, cut);
    if (items_[item].frame == 0) break;
  }
  std::ranges::reverse(cut);
  const std::span<const Piece> here = std::span(pieces_).subspan(first_piece_);
  const auto longest = std::ranges::max_element(here, {}, &Piece::end);
  const bool stands_there = !at_end_ && longest != here.end() && longest->end > skipped_to_;
  if (stands_there) cut.push_back(*longest);
  Tokenized result = tokenized(cut);
  if (!at_end_) result.error_offset = stands_there ? longest->begin : skipped_to_;
  return result;
}

std::optional<Word> Cutter::completion(const Request& request, Budget& budget) {
  run(request, 1, true, budget);
  if (last_items_.empty()) return std::nullopt;
  const Yields& yields = workbench_.language().certain;
  std::vector<Cost> costs(frames_.size(), kImpossible);
  std::vector<Waiter> ways_out(frames_.size());
  costs[0] = 0;
  const auto cost_of = [&](Waiter way) { return add_costs(yields.to_end(way.target), costs[items_[way.item].frame]); };
  for (bool changed = true; changed && budget.spend(frames_.size());) {
    changed = false;
    for (std::uint32_t frame = 1; frame < frames_.size(); ++frame) {
      for (const Waiter& waiter : frames_[frame].waiters) {
        if (cost_of(waiter) >= costs[frame]) continue;
        costs[frame] = cost_of(waiter);
        ways_out[frame] = waiter;
        changed = true;
      }
    }
  }
  const std::uint32_t best =
      std::ranges::min(last_items_, {}, [&](std::uint32_t item) { return cost_of({item, items_[item].state}); });
  Waiter way{best, items_[best].state};
  if (budget.exhausted() || cost_of(way) == kImpossible) return std::nullopt;
  Word symbols;
  for (;; way = ways_out[items_[way.item].frame]) {
    yields.append_rest(way.target, symbols);
    if (items_[way.item].frame == 0) break;
  }
  std::optional<Word> word = yields.expand(symbols, budget);
  if (word) std::erase_if(*word, [&](Symbol terminal) { return is_end(terminal); });
  return word;
}

}  // namespace ambilint
