// For ANTLR, which refuses left recursion that goes through other rules (error 119).
grammar Calls;

program
    : expression EOF
    ;

expression
    : call
    | member
    | NAME
    ;

call
    : expression '(' expression? ')'
    ;

member
    : expression '.' NAME
    ;

NAME  : [a-z]+ ;
SPACE : [ \t\r\n]+ -> skip ;
