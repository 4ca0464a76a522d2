import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.analysis.LeftRecursiveRuleAltInfo;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;

/**
 * For each NAME, parses the texts in NAME.txt by NAME.g4, and prints one line of JSON: null if ANTLR refuses
 * the grammar, and else a tree for each text, or the offset of its first error.
 *
 * <p>NAME.txt has the start rule and then the texts, each ended by U+0000. A tree is [rule, label, child, ...],
 * and a token is [offset, end].
 */
public class Judge {
    public static void main(String[] names) throws Exception {
        for (String name : names) {
            String[] parts = Files.readString(Path.of(name + ".txt")).split("\0", -1);
            Path folder = Path.of(name).getParent();
            Grammar lexer = lexerOf(Path.of(name + ".g4")), grammar = load(folder, name + ".g4");
            if (grammar == null) {
                System.out.println("null");
                continue;
            }
            Parser parser = new Parser(grammar, lexer == null ? grammar : lexer, parts[0]);
            StringJoiner row = new StringJoiner(",", "[", "]");
            for (int at = 1; at < parts.length - 1; at++) row.add(parser.outcome(parts[at]));
            System.out.println(row);
        }
    }

    static Grammar load(Path folder, String path) {
        Tool tool = new Tool();
        tool.libDirectory = folder.toString();
        tool.grammarEncoding = "UTF-8";
        try {
            Grammar grammar = tool.loadGrammar(path);
            return tool.getNumErrors() > 0 ? null : grammar;
        } catch (RuntimeException e) {
            return null;
        }
    }

    /** For a parser grammar. It also writes the file of tokens that the parser grammar reads. */
    static Grammar lexerOf(Path path) throws Exception {
        var named = java.util.regex.Pattern.compile("(?m)^[^/\\n]*tokenVocab\\s*=\\s*'?(\\w+)").matcher(Files.readString(path));
        if (!named.find()) return null;
        Grammar lexer = load(path.getParent(), path.resolveSibling(named.group(1) + ".g4").toString());
        if (lexer == null) return null;
        StringBuilder tokens = new StringBuilder();
        for (var types : List.of(lexer.tokenNameToTypeMap, lexer.stringLiteralToTypeMap))
            types.forEach((token, type) -> tokens.append(type > 0 ? token + "=" + type + "\n" : ""));
        Files.writeString(path.resolveSibling(named.group(1) + ".tokens"), tokens);
        return lexer;
    }

    static class Failure extends RuntimeException {}

    static class Parser extends BaseErrorListener {
        final Grammar grammar;
        final Lexer lexer;
        final GrammarParserInterpreter parser;
        final int start;
        int earliest;

        Parser(Grammar grammar, Grammar lexerGrammar, String start) {
            this.grammar = grammar;
            this.start = start.isEmpty() ? 0 : grammar.getRule(start).index;
            lexer = lexerGrammar.createLexerInterpreter(CharStreams.fromString(""));
            parser = grammar.createGrammarParserInterpreter(new CommonTokenStream(lexer));
            for (Recognizer<?, ?> part : new Recognizer<?, ?>[] {lexer, parser}) {
                part.removeErrorListeners();
                part.addErrorListener(this);
            }
        }

        @Override
        public void syntaxError(Recognizer<?, ?> r, Object token, int l, int c, String m, RecognitionException e) {
            // The lexer works ahead of the parser, so the first error that is reported need not be the earliest.
            earliest = Math.min(earliest, token == null ? lexer._tokenStartCharIndex : ((Token) token).getStartIndex());
            if (token != null) throw new Failure();
        }

        String outcome(String text) {
            lexer.setInputStream(CharStreams.fromString(text));
            parser.setTokenStream(new CommonTokenStream(lexer));
            earliest = Integer.MAX_VALUE;
            try {
                StringBuilder json = new StringBuilder();
                write(parser.parse(start), json);
                return earliest == Integer.MAX_VALUE ? json.toString() : String.valueOf(earliest);
            } catch (Failure failure) {
                return String.valueOf(earliest);
            } catch (EmptyStackException e) {
                return String.valueOf(Math.min(earliest, lexer._tokenStartCharIndex));
            }
        }

        void write(ParseTree tree, StringBuilder json) {
            if (tree instanceof TerminalNode) {
                Token token = ((TerminalNode) tree).getSymbol();
                json.append("[" + token.getStartIndex() + "," + (token.getStopIndex() + 1) + "]");
                return;
            }
            RuleContext node = (RuleContext) tree;
            Rule rule = grammar.getRule(node.getRuleIndex());
            json.append("[\"" + rule.name + "\",\"" + label(rule, node) + "\"");
            for (int at = 0; at < node.getChildCount(); at++) write(node.getChild(at), json.append(","));
            json.append("]");
        }

        static String label(Rule rule, RuleContext node) {
            int number = node.getAltNumber();
            if (rule instanceof LeftRecursiveRule) {
                List<LeftRecursiveRuleAltInfo> all = new ArrayList<>(((LeftRecursiveRule) rule).recPrimaryAlts);
                // The interpreter numbers an alternative only where it had to choose one.
                boolean goesOn = node.getChild(0) instanceof RuleContext
                        && ((RuleContext) node.getChild(0)).getRuleIndex() == rule.index;
                if (all.size() == 1 && !goesOn) number = all.get(0).altNum;
                Collection<LeftRecursiveRuleAltInfo> operators = ((LeftRecursiveRule) rule).recOpAlts.values();
                if (operators.size() == 1 && goesOn) number = operators.iterator().next().altNum;
                all.addAll(operators);
                for (var each : all) if (each.altNum == number && each.altLabel != null) return each.altLabel;
                return "";
            }
            if (number > rule.numberOfAlts || rule.alt[Math.max(1, number)].ast.altLabel == null) return "";
            return rule.alt[Math.max(1, number)].ast.altLabel.getText();
        }
    }
}
