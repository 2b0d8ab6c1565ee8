lexer grammar MarkupLexer;
options { caseInsensitive = true; }
channels { NOTES }

OPEN : '<' -> pushMode(TAG) ;
NOTE : '<!--' .*? '-->' -> channel(NOTES) ;
TEXT : ~[<]+ ;

mode TAG;
CLOSE : '>' -> popMode ;
SLASH : '/' ;
BREAK : 'br' ;
NAME : [a-z]+ ;
QUOTE : '"' -> more, mode(QUOTED) ;
BLANK : [ \n]+ -> skip ;

mode QUOTED;
VALUE : '"' -> mode(TAG) ;
PART : . -> more ;
