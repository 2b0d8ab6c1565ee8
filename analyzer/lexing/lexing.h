// The door of `lexing/`: text to tokens, text for tokens, and which patterns hide which.
#pragma once

#include "analyzer/lexing/cut_comparison.h"
#include "analyzer/lexing/lexeme_search.h"
#include "analyzer/lexing/lexer.h"
#include "analyzer/lexing/lone_patterns.h"
#include "analyzer/lexing/pattern_ids.h"
#include "analyzer/lexing/token_names.h"
