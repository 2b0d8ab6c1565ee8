grammar ElseLast;
top  : stmt EOF ;
stmt : 'if' ID stmt rest | ID ';' ;
rest : /* none */
     | 'else' stmt
     ;
ID   : [a-z]+ ;
WS   : ' ' -> skip ;
