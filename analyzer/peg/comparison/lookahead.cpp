#include "analyzer/peg/comparison/lookahead.h"

namespace ambilint::peg {

TermId narrowed(Terms& terms, TermId id, const Lookahead& next) {
  const auto is_skipped = [&](TermId part) {
    return (next & ~terms.outlook(part).certain).none() && (next & terms.outlook(part).consumes).none();
  };
  while (terms[id].kind == TermKind::Then && is_skipped(terms[id].first)) id = terms[id].rest;
  if ((next & terms.outlook(id).possible()).none()) return Terms::kFail;
  if (is_skipped(id)) return Terms::kEmpty;
  const Term term = terms[id];
  switch (term.kind) {
    case TermKind::Chars:
      return terms.characters(next & terms.lookahead(term.first));
    case TermKind::Then:
      return terms.then(narrowed(terms, term.first, next), term.rest);
    case TermKind::Else: {
      std::vector<TermId> alternatives = terms.list(TermKind::Else, id);
      Lookahead left = next;
      for (TermId& alternative : alternatives) {
        const Lookahead taken = terms.outlook(alternative).certain;
        alternative = left.none() ? Terms::kFail : narrowed(terms, alternative, left);
        left &= ~taken;
      }
      return terms.choice(alternatives);
    }
    default:
      return id;
  }
}

std::optional<Lookahead> telling_part(const Terms& terms, TermId id, const Lookahead& next) {
  for (const TermId alternative : terms.list(TermKind::Else, id)) {
    const TermId front = terms[alternative].kind == TermKind::Then ? terms[alternative].first : alternative;
    const Outlook& outlook = terms.outlook(front);
    for (const Lookahead& part : {next & outlook.consumes, next & outlook.stays}) {
      if (part.any() && part != next) return part;
    }
    if (terms[front].kind != TermKind::Else) continue;
    if (const std::optional<Lookahead> part = telling_part(terms, front, next)) return part;
  }
  return std::nullopt;
}

TermId with_front_unfolded(Terms& terms, TermId id) {
  const Term term = terms[id];
  if (term.kind == TermKind::Then) return terms.then(with_front_unfolded(terms, term.first), term.rest);
  if (term.kind != TermKind::Else) return terms.unfolded(id);
  std::vector<TermId> alternatives = terms.list(TermKind::Else, id);
  for (TermId& alternative : alternatives) {
    const TermId before = alternative;
    alternative = with_front_unfolded(terms, alternative);
    if (alternative != before) return terms.choice(alternatives);
  }
  return id;
}

}  // namespace ambilint::peg
