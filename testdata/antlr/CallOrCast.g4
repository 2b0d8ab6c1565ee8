grammar CallOrCast;
s       : e EOF ;
e       : operand | kind '.' ID | kind '(' e ')' | e '.' ID | e '(' e? ')' ;
operand : ID | NUMBER ;
kind    : ID ;
ID      : [a-z]+ ;
NUMBER  : [0-9]+ ;
