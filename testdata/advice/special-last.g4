grammar SpecialLast;
top  : stmt EOF ;
stmt : name '=' NUMBER
     | 'time' '=' NUMBER
     ;
name : ID | 'time' ;
ID     : [a-z]+ ;
NUMBER : [0-9]+ ;
