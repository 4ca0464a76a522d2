"""A combined grammar for ANTLR 4."""

from __future__ import annotations

from cfgls.analysis.graphs import cycles
from cfgls.analysis.sets import nullable, productive
from cfgls.export.antlr_lexer import Lexer
from cfgls.export.errors import NeedsNoLeftRecursion
from cfgls.export.listing import origin_note, require_sentence, require_text, rule_bodies
from cfgls.export.names import Names, identifier
from cfgls.grammar.bnf import Grammar

# ANTLR's own words, then those of its default target: Java's keywords, and members of the generated classes.
_RESERVED = """
    catch channels finally fragment grammar import lexer locals mode options parser parserRule private
    protected public returns rule throws tokens tree
    DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE SKIP VOCABULARY
    abstract assert boolean break byte case char class const continue default do double else enum extends
    false final float for goto if implements instanceof int interface long native new null package return
    short static strictfp super switch synchronized this throw transient true try void volatile while yield
    addContextToParseTree clone consume depth dumpDFA exitRule finalize getATN getATNWithBypassAlts
    getAltNumber getBuildParseTree getChild getChildCount getClass getContext getCurrentToken getDFAStrings
    getErrorHandler getErrorListenerDispatch getErrorListeners getExpectedTokens
    getExpectedTokensWithinCurrentRule getGrammarFileName getInputStream getInterpreter getInvokingContext
    getNumberOfSyntaxErrors getParent getParseInfo getParseListeners getPayload getPrecedence getRuleContext
    getRuleIndex getRuleIndexMap getRuleInvocationStack getRuleNames getSerializedATN getSourceInterval
    getSourceName getStart getState getStop getText getTokenFactory getTokenNames getTokenStream
    getTokenTypeMap getTokens getTrimParseTree getVocabulary hashCode isEmpty isExpectedToken isMatchedEOF
    isTrace makeLiteralNames makeRuleNames makeSymbolicNames match matchWildcard notify notifyAll
    removeErrorListeners removeLastChild removeParseListeners reset sempred setAltNumber setState toString
    toStringTree triggerEnterRuleEvent triggerExitRuleEvent wait
"""


def grammar_name(name: str) -> str:
    """The name in the header. ANTLR wants the file to be this name with `.g4`."""
    return Names(_RESERVED.split()).fresh(identifier(name))


def to_antlr(grammar: Grammar, name: str) -> str:
    require_sentence(grammar, "ANTLR")
    grammar = _without_dead_ends(grammar)
    require_text(grammar, "ANTLR")
    _check_left_recursion(grammar)
    names = Names(_RESERVED.split())
    written = dict(names.assign(grammar.rules, _rule_name))
    lexer = Lexer(grammar, names)
    written.update(lexer.written)
    lines = [f"grammar {grammar_name(name)};", *lexer.declarations]
    # Without EOF, ANTLR is content with any prefix of the input.
    lines += ["", f"{names.fresh('start')} : {written[grammar.start]} EOF ;"]
    for rule, bodies in rule_bodies(grammar, written):
        lines += ["", *origin_note(grammar, rule, written[rule]), written[rule]]
        lines += [f"    {'|' if i else ':'} {body}".rstrip() for i, body in enumerate(dict.fromkeys(bodies))]
        lines.append("    ;")
    return "\n".join([*lines, "", *lexer.rules]) + "\n"


def _rule_name(rule: str) -> str:
    name = identifier(rule)
    return name.lower() if name.isupper() else name[0].lower() + name[1:]


def _without_dead_ends(grammar: Grammar) -> Grammar:
    """ANTLR refuses a left-recursive rule with no base case, and no rewrite could mend that."""
    live = productive(grammar).union(grammar.terminals)
    kept = (production for production in grammar.productions if live.issuperset(production.rhs))
    return grammar.with_productions(kept)


def _check_left_recursion(grammar: Grammar) -> None:
    """ANTLR turns `A -> A α` into a loop if α cannot be empty. It takes no other left recursion."""
    empty = nullable(grammar)
    corners: dict[str, set[str]] = {rule: set() for rule in grammar.rules}
    for lhs, rhs in grammar.productions:
        is_loop = rhs[:1] == (lhs,) and not empty.issuperset(rhs[1:])
        for position, symbol in enumerate(rhs):
            if position or not is_loop:
                corners[lhs].add(symbol)
            if symbol not in empty:
                break
    for component in cycles(corners):
        shown = ", ".join(grammar.show([rule]) for rule in component[:3]) + (", …" if component[3:] else "")
        raise NeedsNoLeftRecursion(f"ANTLR takes only plain direct left recursion, not that of {shown}")
