/* For Bison. The operators have no precedence yet, and the fix declares it. */
%token NUMBER

%%

sum
    : sum '+' sum   { $$ = $1 + $3; }
    | sum '*' sum   { $$ = $1 * $3; }
    | '-' sum       { $$ = -$2; }
    | '(' sum ')'   { $$ = $2; }
    | NUMBER
    ;
