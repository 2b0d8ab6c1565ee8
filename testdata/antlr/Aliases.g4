grammar Aliases;
s        : (variable | constant | 'if' ID) EOF ;
variable : ID ;
constant : ID ;
ID       : [a-z]+ ;
