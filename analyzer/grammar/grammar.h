// The door of `grammar/`: the model that readers fill and checks read, and what every check is given.
#pragma once

#include "analyzer/grammar/check_context.h"
#include "analyzer/grammar/end_of_input.h"
#include "analyzer/grammar/expr_automaton.h"
#include "analyzer/grammar/grouper_spec.h"
#include "analyzer/grammar/lexical_rules.h"
#include "analyzer/grammar/model.h"
#include "analyzer/grammar/peg_traits.h"
#include "analyzer/grammar/plain_rules.h"
#include "analyzer/grammar/rule_graph.h"
