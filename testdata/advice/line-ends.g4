grammar LineEnds;
top  : '<' NL* item '>' EOF ;
item : NL* ID ;
ID   : [a-z]+ ;
NL   : '\n' ;
