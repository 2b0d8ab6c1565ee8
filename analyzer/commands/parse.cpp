#include "analyzer/commands/commands.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/peg/peg.h"

namespace ambilint {

reports::ParseReport parse_input(const CheckContext& context, std::string_view text, const std::string& path) {
  if (context.grammar.kind == GrammarKind::Peg) return parse_peg(context, text, path);
  if (context.grammar.kind == GrammarKind::Grouper) return parse_grouper(context, text, path);
  return parse_context_free(context, text, path);
}

}  // namespace ambilint
