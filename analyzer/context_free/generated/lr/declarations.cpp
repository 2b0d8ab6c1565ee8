#include "analyzer/context_free/generated/lr/declarations.h"

#include <fmt/format.h>

#include <set>

#include "analyzer/context_free/network/production_text.h"
#include "reports/wording.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostTokensNamed = 8;

class Auditor {
 public:
  Auditor(const CheckContext& context, const LrActions& actions, std::span<const Contest> contests)
      : context_(context),
        grammar_(context.grammar),
        language_(actions.language()),
        table_(*language_.table),
        actions_(actions),
        uses_(grammar_.productions.size()),
        token_decides_(grammar_.tokens.size()) {
    for (const Body& body : language_.network.bodies) {
      if (body.production != kNone) uses_[grammar_.origin_of(body.production)].in_table = true;
    }
    for (const Contest& contest : contests) count(contest);
    for (const Declaration& declaration : grammar_.declarations) {
      if (declaration.kind == Kind::ProductionPrecedence) named_tokens_.insert(declaration.value);
    }
  }

  std::vector<reports::Finding> run() {
    std::vector<const Declaration*> idle_tokens;
    for (const Declaration& declaration : grammar_.declarations) {
      if (declaration.kind == Kind::TokenPrecedence) {
        if (!token_decides_[declaration.subject] && !ranks_.contains(declaration.range) &&
            !named_tokens_.contains(declaration.subject)) {
          idle_tokens.push_back(&declaration);
        }
      } else if (declaration.subject != kNone && !uses_[declaration.subject].in_table) {
        continue;  // the whole alternative is reported as unused
      } else if (declaration.kind == Kind::ProductionPrecedence) {
        audit_precedence(declaration);
      } else if (declaration.kind == Kind::Priority || declaration.kind == Kind::Merge) {
        audit_run_time_choice(declaration);
      } else {
        audit_count(declaration);
      }
    }
    if (!idle_tokens.empty()) report_idle(idle_tokens);
    if (!idle_productions_.empty()) report_idle_productions();
    return std::move(findings_);
  }

 private:
  using Kind = Declaration::Kind;
  using Level = reports::Level;
  struct Use {
    bool in_table = false;
    bool decides = false;  ///< its precedence settles some conflict
    reports::ConflictCounts left;
    Symbol open_terminal = kNone;  ///< of a shift/reduce conflict that is left
  };

  void count(const Contest& contest) {
    const TokenId token = language_.network.terminals[contest.terminal].token;
    const bool shifts = contest.shifts && table_.move(contest.state, contest.terminal) != kNone;
    std::vector<ProductionId> left;
    for (const LrItem& reduction : contest.reductions) {
      const ProductionId production = language_.origin_of(actions_.body_of(reduction));
      const bool loses = table_.loses(contest.state, actions_.body_of(reduction), contest.terminal);
      if (!loses) left.push_back(production);
      const std::optional<LrPrecedence>& own = grammar_.productions[production].precedence;
      if (own && contest.reductions.size() > 1 && grammar_.conventions.generator.ranks_reductions) {
        uses_[production].decides = true;
        ranks_.insert(own->range);
      }
      if (!own || !contest.shifts || (shifts && !loses)) continue;
      uses_[production].decides = token_decides_[token] = true;
      ranks_.insert(own->range);
    }
    for (const ProductionId production : left) {
      uses_[production].left.reduce_reduce += left.size() - 1;
      if (!shifts) continue;
      ++uses_[production].left.shift_reduce;
      uses_[production].open_terminal = contest.terminal;
    }
  }

  reports::Finding& report(const Declaration& declaration, Level level, std::string kind, const std::string& message) {
    const bool of_production = declaration.kind != Kind::TokenPrecedence && declaration.subject != kNone;
    const std::string subject = of_production ? production_cause(grammar_, declaration.subject) : "the file";
    return findings_.emplace_back(reports::Finding{
        .rule = "ineffective-declaration",
        .level = level,
        .message = message,
        .symbol = of_production ? grammar_.rules[grammar_.productions[declaration.subject].rule].name : "",
        .location = context_.sources.locate(declaration.range),
        .kind = kind,
        .causes = {fmt::format("declaration: {} of {}", kind, subject)}});
  }

  [[nodiscard]] std::string quoted(const Declaration& declaration) const {
    return fmt::format("`{}`", context_.sources.text(declaration.range));
  }

  void audit_precedence(const Declaration& declaration) {
    const Use& use = uses_[declaration.subject];
    const std::string& token = grammar_.tokens[declaration.value].name;
    if (use.decides) return;
    const Level level = use.left == reports::ConflictCounts() ? Level::Note : Level::Warning;
    if (!grammar_.tokens[declaration.value].precedence) {
      reports::Finding& finding =
          report(declaration, level, "no-precedence",
                 fmt::format("{} gives no precedence, since `{}` has none", quoted(declaration), token));
      if (use.left.shift_reduce > 0) {
        finding.notes.push_back(fmt::format("the alternative is left with {}",
                                            reports::counted(use.left.shift_reduce, "shift/reduce conflict")));
      }
      finding.help.push_back(
          fmt::format("name `{}` in `%precedence`, `%left` or `%right`; an earlier line binds more loosely", token));
    } else if (use.left.shift_reduce > 0) {
      const TokenId rival = language_.network.terminals[use.open_terminal].token;
      const std::string name = rival == kNone ? "the end of the input" : "`" + grammar_.tokens[rival].name + "`";
      const bool ties = rival != kNone && grammar_.tokens[rival].precedence;
      report(declaration, level, "no-rival-precedence",
             fmt::format("{} does not settle the conflict with {}, which has {}", quoted(declaration), name,
                         ties ? "the same precedence and no associativity" : "no precedence"))
          .help.push_back(
              ties ? "put the two on different lines, or make theirs `%left` or `%right`"
                   : fmt::format("give {} a precedence too; a conflict is settled only if both sides have one", name));
    } else if (use.left.reduce_reduce > 0) {
      report(declaration, level, "reduce-reduce", quoted(declaration) + " cannot settle a reduce/reduce conflict")
          .help.emplace_back(
              "the earlier rule wins such a conflict; merge the two rules, or make them differ in a token");
    } else {
      idle_productions_.push_back(&declaration);
    }
  }

  void audit_run_time_choice(const Declaration& declaration) {
    const Production& own = grammar_.productions[declaration.subject];
    if (!actions_.forks()) {
      report(declaration, Level::Warning, "needs-glr", quoted(declaration) + " has no effect without `%glr-parser`")
          .help.emplace_back("add `%glr-parser`, or remove it");
      return;
    }
    const auto is_ranked_apart = [&](ProductionId other) {
      return grammar_.productions[other].priority != 0 && grammar_.productions[other].priority != own.priority;
    };
    if (declaration.kind == Kind::Merge || std::ranges::any_of(grammar_.rules[own.rule].productions, is_ranked_apart))
      return;
    report(declaration, Level::Warning, "one-sided",
           fmt::format("{} ranks nothing, since no other alternative of `{}` has a different one", quoted(declaration),
                       grammar_.rules[own.rule].name))
        .help.emplace_back("give each of the competing alternatives a `%dprec`; the higher one wins");
  }

  void audit_count(const Declaration& declaration) {
    const bool of_shifts = declaration.kind == Kind::ExpectShiftReduce;
    if (!of_shifts && declaration.subject == kNone && !actions_.forks()) {
      const Level level = table_.conflict_counts().reduce_reduce > 0 ? Level::Warning : Level::Note;
      report(declaration, level, "needs-glr", quoted(declaration) + " has no effect without `%glr-parser`")
          .help.emplace_back("settle the reduce/reduce conflicts, or add `%glr-parser`");
      return;
    }
    // IELR merges some states that we keep apart, and so may count a conflict less often.
    const bool ielr = grammar_.conventions.generator.tables == Generator::Tables::Ielr && table_.automaton().split;
    const reports::ConflictCounts found =
        declaration.subject == kNone ? table_.conflict_counts() : uses_[declaration.subject].left;
    const std::uint32_t own = of_shifts ? found.shift_reduce : found.reduce_reduce;
    const std::uint32_t other = of_shifts ? found.reduce_reduce : found.shift_reduce;
    const auto is_other_count = [&](const Declaration& sibling) {
      return sibling.subject == declaration.subject &&
             sibling.kind == (of_shifts ? Kind::ExpectReduceReduce : Kind::ExpectShiftReduce) &&
             (sibling.subject != kNone || actions_.forks() || !of_shifts);
    };
    const bool stale = own != declaration.value && !(ielr && found != reports::ConflictCounts());
    if (!stale && (other == 0 || ielr || std::ranges::any_of(grammar_.declarations, is_other_count))) return;
    const std::string counted =
        reports::counted(stale ? own : other, of_shifts == stale ? "shift/reduce conflict" : "reduce/reduce conflict");
    reports::Finding& finding = report(declaration, Level::Warning, "wrong-count",
                                       fmt::format("{} {} {} has {}, so {} stops with an error", quoted(declaration),
                                                   stale ? "is not met:" : "allows no other kind of conflict, but",
                                                   declaration.subject == kNone ? "the grammar" : "the alternative",
                                                   counted, grammar_.conventions.generator.name));
    finding.help.emplace_back(stale && own < declaration.value ? fmt::format("write {}", own)
                                                               : "settle the new conflicts, or count them too");
  }

  void report_idle(const std::vector<const Declaration*>& tokens) {
    std::vector<std::string> names;
    for (const Declaration* token : std::span(tokens).first(std::min(tokens.size(), kMostTokensNamed)))
      names.push_back(quoted(*token));
    const std::string more =
        tokens.size() > names.size() ? fmt::format(" and {} more", tokens.size() - names.size()) : "";
    reports::Finding& finding =
        report(*tokens.front(), Level::Note, "needless",
               fmt::format("the precedence of {}{} settles no conflict", fmt::join(names, ", "), more));
    finding.help.emplace_back("`%token` is enough, and would not hide a conflict that a later edit brings in");
    finding.causes.clear();
    for (const Declaration* token : tokens)
      finding.causes.push_back("declaration: precedence of " + grammar_.tokens[token->subject].name);
  }

  void report_idle_productions() {
    const Declaration& first = *idle_productions_.front();
    reports::Finding& finding = report(first, Level::Note, "needless", quoted(first) + " settles no conflict");
    finding.help.emplace_back("remove it");
    for (const Declaration* other : std::span(idle_productions_).subspan(1)) {
      finding.causes.push_back("declaration: needless of " + production_cause(grammar_, other->subject));
      if (finding.related.size() < kMostTokensNamed)
        finding.related.push_back({"nor does this", context_.sources.locate(other->range)});
    }
    if (finding.causes.size() > 1)
      finding.notes.push_back(fmt::format("{} uses of `%prec` in all are needless", finding.causes.size()));
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  const Language& language_;
  const LrTable& table_;
  const LrActions& actions_;
  std::vector<Use> uses_;
  std::vector<bool> token_decides_;
  std::set<SourceRange> ranks_;  ///< the declarations from which some production has a precedence that decides
  std::set<TokenId> named_tokens_;
  std::vector<const Declaration*> idle_productions_;
  std::vector<reports::Finding> findings_;
};

}  // namespace

std::vector<reports::Finding> ineffective_declarations(const CheckContext& context, const LrActions& actions,
                                                       std::span<const Contest> contests) {
  return Auditor(context, actions, contests).run();
}

}  // namespace ambilint
