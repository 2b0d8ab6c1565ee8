%token ID
%left '+'
%left '*'
%%
e: e '+' e { a }
 | e '*' e
 | e '-' e | e '^' e | '-' e { b } | e '<' e | ID ;
