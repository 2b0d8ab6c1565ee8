// `value` leads to `call` and to `NUMBER` already, so naming them again changes no reading.
grammar ListedAgain;
top    : '=' (value | call | NUMBER) EOF ;
value  : call | NUMBER | STRING ;
call   : ID '(' ')' ;
ID     : [a-z]+ ;
NUMBER : [0-9]+ ;
STRING : '"' [a-z]* '"' ;
