// One reader a notation. Each reads `files` as one grammar, loading what they import.
//
// A reader leaves `entry_points` empty unless the file or its notation names them. An undefined symbol is reported and
// becomes a token. `read_grammar` fills in `notation`, `written_productions` and the remaining entry points.
#pragma once

#include <span>

#include "analyzer/readers/readers.h"

namespace ambilint {

using Reader = ReadResult(std::span<const FileId> files, Sources& sources);

Reader read_ebnf;
Reader read_syncon;
Reader read_grouper;
Reader read_bison;
Reader read_jison;
Reader read_grmtools;
Reader read_happy;
Reader read_lemon;
Reader read_racc;
Reader read_antlr;
Reader read_abnf;
Reader read_abnf_peg;
Reader read_w3c_ebnf;
Reader read_iso_ebnf;
Reader read_wirth_ebnf;
Reader read_bnf;
Reader read_peg;
Reader read_pest;
Reader read_peggy;

/// Which parser Lark builds decides what its rules and terminals mean.
ReadResult read_lark(std::span<const FileId> files, Sources& sources, const ParserChoices& parser);

}  // namespace ambilint
