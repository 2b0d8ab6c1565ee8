#include "analyzer/context_free/findings/operators.h"

#include <cctype>

namespace ambilint {
namespace {

enum Rank {
  kSequence,
  kKeywordForm,
  kComma,
  kAssignment,
  kConditional,
  kArrow,
  kOr,
  kAnd,
  kNot,
  kBitOr,
  kBitAnd,
  kEquality,
  kComparison,
  kUnfamiliar,
  kCons,
  kShift,
  kSum,
  kProduct,
  kSign,
  kPower,
  kApplication,
  kSuffix,
};

struct Custom {
  Rank rank;
  std::string_view name;
  std::string_view spellings;  ///< and the names that tokens have for them, between blanks
};

constexpr std::array kInfixCustoms = std::to_array<Custom>({
    {kSequence, "seq", " ; semi semicolon "},
    {kComma, "pair", " , comma "},
    {kAssignment, "assign", " = := <- += -= *= /= assign "},
    {kConditional, "cond", " ? if question "},
    {kArrow, "arrow", " -> => arrow implies "},
    {kOr, "or", " || or "},
    {kAnd, "and", " && and "},
    {kBitOr, "bitor", " | xor pipe "},
    {kBitAnd, "bitand", " & amp "},
    {kEquality, "eq", " == === eq "},
    {kEquality, "ne", " != !== <> /= ne neq "},
    {kComparison, "lt", " < lt less "},
    {kComparison, "le", " <= le leq "},
    {kComparison, "gt", " > gt greater "},
    {kComparison, "ge", " >= ge geq "},
    {kComparison, "test", " in is like between instanceof "},
    {kCons, "cons", " :: "},
    {kShift, "shift", " << >> >>> shl shr "},
    {kSum, "add", " + plus add "},
    {kSum, "sub", " - minus sub "},
    {kProduct, "mul", " * times star mul mult "},
    {kProduct, "div", " / // div divide slash "},
    {kProduct, "mod", " % mod percent "},
    {kPower, "pow", " ^ ** pow power "},
    {kSuffix, "field", " . dot "},
});
constexpr std::array kPrefixCustoms = std::to_array<Custom>({
    {kNot, "not", " not "},
    {kSign, "not", " ! ~ bang tilde "},
    {kSign, "neg", " - minus sub uminus neg "},
    {kSign, "pos", " + plus "},
    {kSign, "ref", " & * ++ -- "},
});

/// In lower case.
std::string spelling_of(TokenId token, Workbench& workbench) {
  const std::optional<WrittenText> written = workbench.lexer().write({&token, 1});
  std::string text = written ? written->lexemes[0] : workbench.language().grammar.tokens[token].name;
  for (char& letter : text) letter = static_cast<char>(std::tolower(letter & 0xFF));
  for (const std::string_view prefix : {"t_", "tok_", "tk_", "op_"}) {
    if (text.starts_with(prefix)) text.erase(0, prefix.size());
  }
  return text;
}

const Custom* custom_of(std::span<const Custom> customs, const std::string& spelling) {
  const auto found = std::ranges::find_if(
      customs, [&](const Custom& custom) { return custom.spellings.find(' ' + spelling + ' ') != std::string::npos; });
  return found == customs.end() ? nullptr : &*found;
}

/// A use of `operand` that can be the first or the last symbol of `expr`. True in `passes` if `expr` can be absent.
const Expr* operand_at(const Expr& expr, bool left, RuleId operand, const Grammar& grammar, bool& passes) {
  passes = expr.kind == ExprKind::Sequence || (expr.kind == ExprKind::Repeat && expr.min == 0);
  if (expr.kind == ExprKind::Rule) return grammar.origin_of_rule(expr.id) == operand ? &expr : nullptr;
  for (std::size_t at = 0; at < expr.children.size() && (passes || expr.kind != ExprKind::Sequence); ++at) {
    bool child_passes = false;
    const Expr& child = expr.children[left ? at : expr.children.size() - 1 - at];
    if (const Expr* found = operand_at(child, left, operand, grammar, child_passes)) return found;
    passes = expr.kind == ExprKind::Sequence ? child_passes : passes || child_passes;
  }
  return nullptr;
}

}  // namespace

std::optional<int> customary_rank(TokenId token, Workbench& workbench) {
  const std::string spelling = spelling_of(token, workbench);
  if (spelling == "uminus" || spelling == "neg") return kSign;
  const Custom* custom = custom_of(kInfixCustoms, spelling);
  return custom == nullptr ? std::nullopt : std::optional<int>(custom->rank);
}

OperatorForm operator_of(ProductionId production, RuleId operand, Workbench& workbench) {
  const Grammar& grammar = workbench.language().grammar;
  const Expr& body = grammar.productions[production].body;
  bool passes = false;
  OperatorForm result{production, operand_at(body, true, operand, grammar, passes),
                      operand_at(body, false, operand, grammar, passes)};
  const auto note_token = [&](const Expr& expr) {
    if (expr.kind == ExprKind::Token && result.token == kNone) result.token = expr.id;
  };
  std::size_t operands = 0;
  for_each_expr(body, [&](const Expr& expr) {
    note_token(expr);
    if (expr.kind != ExprKind::Rule) return;
    const Rule& rule = grammar.rules[expr.id];
    if (grammar.origin_of_rule(expr.id) == operand) {
      ++operands;
    } else if (!rule.productions.empty() && (result.left == nullptr || operands > 0)) {
      // A rule of operators counts as its first.
      const Expr& first = grammar.productions[rule.productions.front()].body;
      note_token(first.kind == ExprKind::Choice && !first.children.empty() ? first.children.front() : first);
    }
  });
  const std::string spelling = result.token == kNone ? "" : spelling_of(result.token, workbench);
  const bool is_word = !spelling.empty() && std::ranges::all_of(spelling, [](char c) { return c >= 'a' && c <= 'z'; });
  const bool is_prefix = result.left == nullptr;
  const Custom* custom = is_prefix ? custom_of(kPrefixCustoms, spelling) : custom_of(kInfixCustoms, spelling);
  result.is_familiar = custom != nullptr;
  result.name = is_word ? spelling : custom != nullptr ? custom->name : "op";
  if (!is_prefix && result.right == nullptr) {
    result.rank = kSuffix;
    if (spelling == "(" || spelling == "[") result.name = spelling == "(" ? "call" : "index";
  } else if (!is_prefix && result.token == kNone) {
    result.rank = kApplication;
    result.name = "apply";
  } else if (custom != nullptr) {
    result.rank = custom->rank;
  } else {
    const bool is_sign = body.children.size() == 2 && !is_word;
    result.rank = !is_prefix ? kUnfamiliar : is_sign || spelling == "(" ? kSign : kKeywordForm;
  }
  constexpr std::array kToTheRight{kSequence, kAssignment, kConditional, kArrow, kCons, kPower};
  if (std::ranges::count(kToTheRight, result.rank) > 0) result.associativity = Associativity::Right;
  return result;
}

}  // namespace ambilint
