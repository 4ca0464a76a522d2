import java.nio.file.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.tool.Grammar;

/** For each NAME, parses the lines of NAME.txt by NAME.g4, and prints a row of 1 (accepted) and 0. */
public class Judge {
    public static void main(String[] names) throws Exception {
        for (String name : names) {
            Tool tool = new Tool();
            tool.libDirectory = Path.of(name).getParent().toString();
            Grammar grammar = tool.loadGrammar(name + ".g4");
            StringBuilder row = new StringBuilder();
            if (tool.getNumErrors() > 0) {
                row.append("refused");
            } else {
                for (String line : Files.readAllLines(Path.of(name + ".txt"))) row.append(accepts(grammar, line) ? 1 : 0);
            }
            System.out.println(row);
        }
    }

    static boolean accepts(Grammar grammar, String line) {
        boolean[] failed = {false};
        BaseErrorListener listener = new BaseErrorListener() {
            @Override
            public void syntaxError(Recognizer<?, ?> r, Object s, int l, int c, String m, RecognitionException e) {
                failed[0] = true;
            }
        };
        Lexer lexer = grammar.createLexerInterpreter(CharStreams.fromString(line));
        ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
        for (Recognizer<?, ?> part : new Recognizer<?, ?>[] {lexer, parser}) {
            part.removeErrorListeners();
            part.addErrorListener(listener);
        }
        parser.parse(0);
        return !failed[0];
    }
}
