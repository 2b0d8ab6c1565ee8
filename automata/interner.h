// Dense ids for keys, in a flat hash table: the inner loop of every search over pairs of states.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace ambilint::automata {

[[nodiscard]] inline std::uint32_t hash_words(std::span<const std::uint32_t> words) {
  std::uint64_t hash = words.size();
  for (const std::uint32_t word : words) {
    hash = (hash + word) * 0x9E3779B97F4A7C15ULL;
    hash ^= hash >> 29;
  }
  return static_cast<std::uint32_t>((hash * 0xBF58476D1CE4E5B9ULL) >> 32);
}

/// Numbers keys from 0 in the order they are first seen. A key is an array or vector of 32-bit words.
template <class Key>
class Interner {
 public:
  /// The key's id, and whether it is new.
  std::pair<std::uint32_t, bool> intern(const Key& key) {
    if (keys_.size() * 2 >= slots_.size()) grow();
    const std::uint32_t hash = hash_words(key);
    Slot& slot = slots_[slot_of(key, hash)];
    if (slot.id != kFree) return {slot.id, false};
    slot = {hash, size()};
    keys_.push_back(key);
    return {slot.id, true};
  }
  /// The key's id, or `UINT32_MAX`.
  [[nodiscard]] std::uint32_t find(const Key& key) const {
    return slots_.empty() ? kFree : slots_[slot_of(key, hash_words(key))].id;
  }
  /// The reference lasts until the next `intern`.
  [[nodiscard]] const Key& operator[](std::uint32_t id) const { return keys_[id]; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }

  /// Costs time in proportion to the keys held, however large the table once was.
  void clear() {
    std::size_t slots = kFirstSize;
    while (slots < keys_.size() * 2) slots *= 2;
    slots_.assign(slots, Slot{});
    keys_.clear();
  }

 private:
  static constexpr std::uint32_t kFree = UINT32_MAX;
  static constexpr std::size_t kFirstSize = 16;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = kFree;
  };

  /// Inline, where `==` would call `memcmp` for a dozen bytes.
  [[nodiscard]] static bool same(const Key& left, const Key& right) {
    if (left.size() != right.size()) return false;
    std::uint32_t difference = 0;
    for (std::size_t at = 0; at < left.size(); ++at) difference |= left[at] ^ right[at];
    return difference == 0;
  }
  [[nodiscard]] std::size_t slot_of(const Key& key, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].id != kFree && (slots_[at].hash != hash || !same(keys_[slots_[at].id], key)))
      at = (at + 1) & mask;
    return at;
  }
  void grow() {
    std::vector<Slot> larger(slots_.empty() ? kFirstSize : slots_.size() * 2);
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.id == kFree) continue;
      std::size_t at = slot.hash & mask;
      while (larger[at].id != kFree) at = (at + 1) & mask;
      larger[at] = slot;
    }
    slots_ = std::move(larger);
  }

  std::vector<Slot> slots_;
  std::vector<Key> keys_;
};

template <std::size_t Words>
using TupleInterner = Interner<std::array<std::uint32_t, Words>>;
using ListInterner = Interner<std::vector<std::uint32_t>>;

}  // namespace ambilint::automata
