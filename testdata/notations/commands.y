/* A whole Bison file: code, types, aliases, precedence and an action in the middle of a rule. */
%{
#include <stdio.h>
static const char* closing = "%}";
%}
%define api.pure full
%union { int number; char* text; }
%token <number> NUMBER 258 "number"
%token <text> NAME
%token IF "if" ELSE "else" END 0 "end of file"
%type <number> value
%destructor { free($$); } <text>
%nonassoc '<'
%left '+' '-'
%precedence NEGATION
%expect 1
%start script
%%
script: %empty | script command ;
command
  : "if" value ':' command
  | IF value ':' command "else" command
  | NAME[target] { declare($target); } '=' value '\n' { if ($4) { puts("}"); } }
  | error '\n'
  ;
value
  : "number"
  | value '<' value { $$ = $1 < $3; }
  | value '+' value { $$ = $1 + $3; /* } */ }
  | value '-' value { $$ = $1 - $3; }
  | '-' value %prec NEGATION { $$ = -$2; }
  ;
%%
int main(void) { return yyparse(); }
