#include "analyzer/commands/compare/compare.h"

namespace ambilint {

reports::FileReport compare_grammars(const CheckContext& /*old*/, const CheckContext& /*now*/) {
  reports::FileReport report;
  for (const char* name : {"adds-no-inputs", "keeps-inputs", "keeps-trees"}) {
    report.properties.push_back({.name = name, .method = "none", .reason = "no method applies to these grammars"});
  }
  return report;
}

}  // namespace ambilint
