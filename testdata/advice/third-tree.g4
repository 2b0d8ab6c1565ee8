// ANTLR reads `x(y)` as a call of an `operand`: a tree that neither of the first two found need be.
grammar ThirdTree;
top     : e EOF ;
e       : operand | cast | e '(' (e | kind) ')' ;
cast    : kind '(' e ')' ;
operand : ID | NUMBER ;
kind    : ID ;
ID      : [a-z]+ ;
NUMBER  : [0-9]+ ;
