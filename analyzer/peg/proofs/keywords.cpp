#include "analyzer/peg/proofs/keywords.h"

#include <map>
#include <ranges>

#include "analyzer/peg/proofs/blanks.h"
#include "analyzer/peg/proofs/excuses.h"
#include "analyzer/peg/proofs/samples.h"

namespace ambilint::peg {
namespace {

using Harm = KeywordFault::Harm;

/// One note stands for all the keywords that merely need no blank, so a few examples will do.
constexpr std::size_t kMostGluedTried = 12;

class KeywordSearch {
 public:
  KeywordSearch(Model& model, const std::set<SourceRange>& reported, std::uint64_t steps)
      : model_(model), program_(model.program), reported_(reported), sampler_(model, steps) {}

  KeywordFaults run() {
    find_names();
    if (letters_ == kNone) return {};
    find_open_keywords();
    for (NodeId id = 0; id < program_.size(); ++id) {
      if (program_[id].index == 0 || to_name_[id] == kEndless || !model_.surroundings.is_live(id)) continue;
      examine(id);
      if (model_.budget.exhausted()) give_up(id);
    }
    for (auto& [list, fault] : lists_) {
      const auto is_reported = [&](NodeId keyword) { return reported_.contains(program_[keyword].range); };
      if (std::ranges::none_of(fault.keywords, is_reported)) result_.faults.push_back(std::move(fault));
    }
    find_glued();
    return std::move(result_);
  }

 private:
  struct Rival {
    NodeId keyword;
    NodeId part;  ///< what is tried before the name, and begins with the keyword
  };
  struct NameSample {
    RuleId start;
    Word word;
    std::uint32_t position;
    NodeId letter;
  };

  void give_up(NodeId id) {
    if (result_.unsettled == kNone) result_.unsettled = id;
  }

  /// The shortest way for each part to begin with a name.
  void find_names() {
    to_name_.assign(program_.size(), kEndless);
    toward_name_.assign(program_.size(), kNone);
    automata::Graph opened_by(program_.size());
    std::set<std::pair<std::uint32_t, NodeId>> queue;
    for (NodeId id = 0; id < program_.size(); ++id) {
      for (const NodeId opener : model_.facts.openers(id)) opened_by[opener].push_back(id);
      if (!is_letter_class(program_, id)) continue;
      queue.emplace(to_name_[id] = 0, id);
      if (letters_ == kNone || (program_[id].chars->contains('a') && !program_[letters_].chars->contains('a')))
        letters_ = id;
    }
    model_.budget.spend(program_.size());
    while (!queue.empty()) {
      const auto [length, id] = queue.extract(queue.begin()).value();
      for (const NodeId outer : opened_by[id]) {
        const std::uint32_t own = model_.facts[outer].length;
        const bool adds = program_[outer].kind == NodeKind::Sequence;
        const std::uint32_t total =
            own == kEndless ? kEndless : add_lengths(length, adds ? own - model_.facts[id].length : 0);
        if (total >= to_name_[outer]) continue;
        toward_name_[outer] = id;
        queue.emplace(to_name_[outer] = total, outer);
      }
    }
  }

  /// Those that their own rule lets a letter follow.
  void find_open_keywords() {
    is_open_.resize(program_.size());
    const ClassId letter = letters_of(letters_).front();
    for (NodeId id = 0; id < program_.size(); ++id) {
      if (!is_keyword(program_, id)) continue;
      const Condition rest = model_.conditions.matches(model_.stacks.after(id, Stacks::kAnything, false));
      is_open_[id] = model_.conditions.after_character(rest, letter) != kFalse;
    }
  }

  [[nodiscard]] Word letters_of(NodeId letter_class) const {
    Word letters;
    for (const ClassId id : model_.alphabet.classes(letter_class)) {
      const char32_t member = model_.alphabet.member(id);
      if ((member >= 'a' && member <= 'z') || (member >= 'A' && member <= 'Z')) letters.push_back(id);
    }
    if (letters.empty()) letters.push_back(model_.alphabet.classes(letter_class).front());
    return letters;
  }

  const std::vector<NodeId>& keywords_opening(NodeId part) {
    const auto [entry, added] = opening_keywords_.try_emplace(part);
    std::set<NodeId> seen;
    for (std::vector<NodeId> pending{part}; added && !pending.empty() && model_.budget.spend();) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (program_[id].parent == kNone && !seen.insert(id).second) continue;
      if (is_open_[id]) entry->second.push_back(id);
      const std::vector<NodeId> openers = model_.facts.openers(id);
      pending.insert(pending.end(), openers.rbegin(), openers.rend());
    }
    return entry->second;
  }

  /// The keywords in the alternatives before `id`, or in the options and guards that stand just before it.
  std::vector<Rival> rivals_of(NodeId id) {
    const Node& above = program_[program_[id].parent];
    std::size_t first = above.kind == NodeKind::Choice ? 0 : program_[id].index;
    while (first > 0 && model_.facts[above.children[first - 1]].nullable) --first;
    std::vector<Rival> rivals;
    for (NodeId part : std::span(above.children).first(program_[id].index).subspan(first)) {
      if (!model_.budget.spend()) break;
      const Node& item = program_[program_.unwrapped(part)];
      if (above.kind == NodeKind::Sequence && item.kind == NodeKind::Not) part = item.children.front();
      for (const NodeId keyword : keywords_opening(part)) {
        if (model_.budget.spend() && !found_.contains(program_[keyword].range)) rivals.push_back({keyword, part});
      }
    }
    return rivals;
  }

  /// `chain`, and the calls from there out to a start, or to the rule that it ends in.
  [[nodiscard]] std::array<CallChain, 2> contexts_of(const CallChain& chain) const {
    return {model_.surroundings.completed(chain, program_[chain.back()].rule), chain};
  }

  /// A whole input if one is found, in which `id` begins with a name.
  std::optional<NameSample> sample_name(NodeId id) {
    CallChain inner;
    NodeId letter = id;
    for (; toward_name_[letter] != kNone; letter = toward_name_[letter]) {
      if (program_[letter].kind == NodeKind::Call) inner.push_back(letter);
    }
    inner.push_back(letter);
    std::ranges::reverse(inner);
    for (const CallChain& chain : contexts_of(inner)) {
      const RuleId start = program_[chain.back()].rule;
      if (!program_.can_start(start)) continue;
      const StackId name = model_.stacks.push_node(letter, sampler_.after(chain, Stacks::kEnd));
      std::optional<Arrival> arrival = sampler_.spell(sampler_.before(chain, sampler_.mark(name)));
      if (!arrival && chain.size() == inner.size() && sampler_.ran_out()) give_up(id);
      if (!arrival || !Trial(model_, arrival->word).interpreter.match_whole(program_.root(start)).matches()) continue;
      return with_blanks({start, std::move(arrival->word), arrival->marks.front(), letter});
    }
    return std::nullopt;
  }

  NameSample with_blanks(NameSample sample) {
    const ClassId blank = model_.alphabet.class_of(' ');
    if (model_.alphabet.member(blank) != ' ') return sample;
    for (auto done = static_cast<std::uint32_t>(sample.word.size());;) {
      Trial trial(model_, sample.word);
      const Parse parse = parse_of(trial, sample.start);
      const std::vector<std::uint32_t> glued = glued_keywords(program_, parse, trial.input);
      const auto next = std::ranges::lower_bound(glued, done);
      if (next == glued.begin()) return sample;
      done = *std::prev(next);
      if (!reads_with_blank(program_, parse, trial.input, done, model_.budget)) continue;
      sample.word.insert(sample.word.begin() + done, blank);
      if (done <= sample.position) ++sample.position;
    }
  }

  void examine(NodeId id) {
    const std::vector<Rival> rivals = rivals_of(id);
    const std::optional<NameSample> sample = rivals.empty() ? std::nullopt : sample_name(id);
    if (!sample) return;
    for (const Rival& rival : rivals) {
      if (model_.budget.exhausted()) return;
      if (!found_.contains(program_[rival.keyword].range)) try_rival(id, *sample, rival);
    }
  }

  [[nodiscard]] static std::uint32_t visit_of(const Parse& parse, NodeId keyword, std::uint32_t position) {
    const auto found = std::ranges::find_if(
        parse, [&](const Visit& visit) { return visit.node == keyword && visit.begin == position; });
    return found == parse.end() ? kNone : found - parse.begin();
  }

  /// Empty unless `start` accepts the input.
  [[nodiscard]] Parse parse_of(Trial& trial, RuleId start) const {
    const NodeId root = program_.root(start);
    return trial.interpreter.match_whole(root).matches() ? trial.interpreter.parse(root, 0) : Parse();
  }

  /// Whether the keyword and what follows it are two words, and not the parts of one, as in `"on" [a-z]+`.
  bool admits_a_blank(const KeywordFault& fault) {
    const std::u32string spaced = std::u32string(fault.input).insert(fault.end, 1, U' ');
    Interpreter interpreter(program_, spaced, model_.budget);
    const NodeId root = program_.root(fault.start);
    return interpreter.match_whole(root).matches() &&
           visit_of(interpreter.parse(root, 0), fault.keywords.front(), fault.begin) != kNone;
  }

  /// How the input is read once the first letter of the keyword is another, if it then has a name there.
  Parse parse_renamed(const NameSample& sample, const Rival& rival, Word word, std::uint32_t end) {
    const Word letters = letters_of(sample.letter);
    if (std::ranges::count(model_.alphabet.classes(sample.letter), word[sample.position]) == 0) return {};
    const auto rarity = [&](ClassId id) {
      const char32_t small = model_.alphabet.member(id) | 0x20U;
      return std::tuple(id == word[sample.position], bool{model_.facts[rival.part].first[bit_of(id)]},
                        std::u32string_view(U"qzjky").find(small));
    };
    word[sample.position] = std::ranges::min(letters, {}, rarity);
    Trial renamed(model_, std::move(word));
    Parse parse = parse_of(renamed, sample.start);
    if (parse.empty() || model_.budget.exhausted()) return {};
    const std::vector<NodeId> readers = readers_of(program_, parse, renamed.input.size());
    const bool is_name = is_letter_class(program_, readers[sample.position]) && is_letter_class(program_, readers[end]);
    return is_name ? parse : Parse();
  }

  void try_rival(NodeId id, const NameSample& sample, const Rival& rival) {
    Word word = sample.word;
    std::uint32_t end = sample.position;
    for (const NodeId character : program_[rival.keyword].children)
      word.insert(word.begin() + end++, model_.alphabet.classes(character).front());
    Trial trial(model_, word);
    if (!trial.interpreter.match(rival.part, sample.position).matches()) return;
    const Parse taken = trial.interpreter.parse(rival.part, sample.position);
    const std::uint32_t visit = visit_of(taken, rival.keyword, sample.position);
    if (visit == kNone) return;

    const bool lost = trial.interpreter.match_whole(program_.root(sample.start)).fails();
    KeywordFault fault{.harm = lost ? Harm::Lost : Harm::Misread,
                       .keywords = {rival.keyword},
                       .name = id,
                       .start = sample.start,
                       .input = trial.input,
                       .begin = sample.position,
                       .end = end,
                       .actual = parse_of(trial, sample.start),
                       .wanted = parse_renamed(sample, rival, std::move(word), end),
                       .assumptions = trial.interpreter.assumptions(),
                       .guards = program_[rival.part].in_predicate};
    if (fault.wanted.empty() || (!lost && !is_misread(fault)) || model_.budget.exhausted()) return;
    found_.insert(program_[rival.keyword].range);
    const auto [list, added] = lists_.try_emplace(list_of(taken, visit), std::move(fault));
    if (!added) list->second.keywords.push_back(rival.keyword);
  }

  bool is_misread(const KeywordFault& fault) {
    if (fault.actual.empty()) return false;
    if (!fault.guards)
      return visit_of(fault.actual, fault.keywords.front(), fault.begin) != kNone && admits_a_blank(fault);
    return !is_letter_class(program_, readers_of(program_, fault.actual, fault.input.size())[fault.begin]);
  }

  /// The innermost choice that matches little but the keyword, or else the keyword.
  [[nodiscard]] SourceRange list_of(const Parse& parse, std::uint32_t keyword) const {
    for (std::uint32_t at = keyword; at != kNone && parse[at].end == parse[keyword].end; at = parse[at].parent) {
      const Node& node = program_[parse[at].node];
      if (node.kind == NodeKind::Choice && node.children.size() > 1) return node.range;
      if (parse[at].parent == kNone && program_[node.parent].kind == NodeKind::Choice)
        return program_[node.parent].range;
    }
    return program_[parse[keyword].node].range;
  }

  /// Keywords that a name may follow with or without a blank, where no name competes with them.
  void find_glued() {
    const Condition letter = model_.conditions.matches_node(letters_);
    std::optional<KeywordFault> glued;
    std::size_t tried = 0;
    NodeId untried = kNone;
    for (NodeId id = 0; id < program_.size() && tried < kMostGluedTried && !model_.budget.exhausted(); ++id) {
      if (!is_open_[id] || !model_.surroundings.is_live(id) || reported_.contains(program_[id].range)) continue;
      const Mask follow = model_.surroundings.follow(id);
      if (!std::ranges::all_of(letters_of(letters_) | std::views::take(3),
                               [&](ClassId each) { return follow[bit_of(each)]; }) ||
          !found_.insert(program_[id].range).second) {
        continue;
      }
      ++tried;
      const CallChain chain = contexts_of({id}).front();
      const StackId rest = sampler_.mark(sampler_.after(chain, Stacks::kEnd), letter);
      const std::optional<Arrival> arrival = sampler_.spell(sampler_.before(chain, model_.stacks.push_node(id, rest)));
      if (!arrival && sampler_.ran_out() && untried == kNone) untried = id;
      if (!arrival) continue;
      Trial trial(model_, arrival->word);
      const std::uint32_t end = arrival->marks.front();
      KeywordFault fault{.keywords = {id},
                         .start = program_[chain.back()].rule,
                         .input = trial.input,
                         .begin = end - static_cast<std::uint32_t>(program_[id].children.size()),
                         .end = end};
      fault.actual = parse_of(trial, fault.start);
      fault.assumptions = trial.interpreter.assumptions();
      if (visit_of(fault.actual, id, fault.begin) == kNone || !is_word_character(fault.input[end]) ||
          !admits_a_blank(fault) || model_.budget.exhausted()) {
        continue;
      }
      if (glued) {
        glued->keywords.push_back(id);
      } else {
        glued = std::move(fault);
      }
    }
    if (!glued && (untried != kNone || model_.budget.exhausted())) give_up(untried != kNone ? untried : letters_);
    if (glued) result_.faults.push_back(std::move(*glued));
  }

  Model& model_;
  const Program& program_;
  const std::set<SourceRange>& reported_;
  Sampler sampler_;
  NodeId letters_ = kNone;              ///< some class of letters
  std::vector<std::uint32_t> to_name_;  ///< by node: the least that it consumes besides the letter that it begins with
  std::vector<NodeId> toward_name_;
  std::vector<bool> is_open_;
  std::map<NodeId, std::vector<NodeId>> opening_keywords_;
  std::set<SourceRange> found_;
  std::map<SourceRange, KeywordFault> lists_;
  KeywordFaults result_;
};

}  // namespace

KeywordFaults find_keyword_faults(Model& model, const std::set<SourceRange>& reported, std::uint64_t steps) {
  return KeywordSearch(model, reported, steps).run();
}

}  // namespace ambilint::peg
