// A small language with labels, code, left recursion and lexer commands.
grammar Script;
options { language = Java; }
tokens { INDENT }
@parser::members { int depth = 0; /* } */ }

file : statement* EOF ;
statement locals [int count]
  : 'if' condition=expr 'then' statement ('else' statement)?  # conditional
  | {depth > 0}? 'break' ';'                                  # leave
  | names+=NAME (',' names+=NAME)* '=' expr ';' { depth++; }  # assign
  | '#' ~(';' | '#')*? ';'                                    # pragma
  ;
expr
  : <assoc=right> expr '^' expr
  | '-' expr
  | expr op=('*' | '/') expr
  | expr ('+' | '-') expr
  | expr '!'
  | '(' expr ')'
  | NAME | NUMBER | TEXT
  ;

NAME : LETTER (LETTER | '0'..'9')* ;
NUMBER : [0-9]+ ('.' [0-9]+)? ;
HEX : '0x' [0-9a-f]+ -> type(NUMBER) ;
TEXT : '"' (~["\\\r\n] | '\\' .)* '"' ;
fragment LETTER : [\p{L}_\u00B7] ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
BLANK : [ \t\r\n]+ -> skip ;
