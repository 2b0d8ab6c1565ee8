// Runs ANTLR's own interpreters. Each line of input is `grammar PATH`, or `text HEX` for the grammar before it; each
// gets one line of JSON. The start rule is `r0`. A text gets `null` if its grammar is refused or too slow.
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Set;
import java.util.StringJoiner;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;

public class AntlrDriver {
  static class Errors extends BaseErrorListener {
    boolean any;

    @Override
    public void syntaxError(Recognizer<?, ?> who, Object token, int line, int column, String text, RecognitionException cause) {
      any = true;
    }
  }

  // ANTLR's prediction takes exponential time on some grammars. Steps are counted, so that every run gives up alike.
  static class Bounded extends ParserATNSimulator {
    static class TooSlow extends RuntimeException {}

    int stepsLeft = 2_000_000;

    Bounded(Parser parser) {
      super(parser, parser.getATN(), parser.getInterpreter().decisionToDFA, new PredictionContextCache());
    }

    @Override
    protected void closure_(ATNConfig config, ATNConfigSet configs, Set<ATNConfig> busy, boolean predicates,
        boolean fullContext, int depth, boolean endIsEmpty) {
      if (--stepsLeft < 0) throw new TooSlow();
      super.closure_(config, configs, busy, predicates, fullContext, depth, endIsEmpty);
    }
  }

  static String json(ParseTree tree, Grammar grammar) {
    if (tree instanceof TerminalNode leaf) {
      return '"' + grammar.getVocabulary().getDisplayName(leaf.getSymbol().getType()) + '"';
    }
    GrammarInterpreterRuleContext node = (GrammarInterpreterRuleContext) tree;
    StringJoiner parts = new StringJoiner(",", "[", "]");
    parts.add('"' + grammar.getRule(node.getRuleIndex()).name + '"').add("" + node.getOuterAltNum());
    for (int child = 0; child < node.getChildCount(); ++child) parts.add(json(node.getChild(child), grammar));
    return parts.toString();
  }

  public static void main(String[] arguments) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    Grammar grammar = null;
    LexerInterpreter lexer = null;
    GrammarParserInterpreter parser = null;
    for (String request; (request = requests.readLine()) != null; ) {
      String argument = request.substring(request.indexOf(' ') + 1);
      if (request.startsWith("grammar")) {
        Tool tool = new Tool();
        grammar = tool.loadGrammar(argument);
        boolean built = tool.getNumErrors() == 0;
        lexer = built ? grammar.createLexerInterpreter(CharStreams.fromString("")) : null;
        parser = built ? grammar.createGrammarParserInterpreter(new CommonTokenStream(lexer)) : null;
        if (built) parser.setInterpreter(new Bounded(parser));
        System.out.println(built);
        continue;
      }
      if (parser == null) {
        System.out.println("null");
        continue;
      }
      Errors errors = new Errors();
      lexer.setInputStream(CharStreams.fromString(new String(HexFormat.of().parseHex(argument), StandardCharsets.UTF_8)));
      CommonTokenStream tokens = new CommonTokenStream(lexer);
      for (Recognizer<?, ?> each : new Recognizer<?, ?>[] {lexer, parser}) {
        each.removeErrorListeners();
        each.addErrorListener(errors);
      }
      tokens.fill();
      StringJoiner names = new StringJoiner(",", "[", "]");
      for (Token token : tokens.getTokens()) {
        if (token.getChannel() == 0) names.add('"' + grammar.getVocabulary().getDisplayName(token.getType()) + '"');
      }
      parser.setTokenStream(tokens);
      parser.setErrorHandler(new BailErrorStrategy());
      ParseTree tree = null;
      try {
        tree = parser.parse(grammar.getRule("r0").index);
      } catch (org.antlr.v4.runtime.misc.ParseCancellationException rejected) {
        errors.any = true;
      } catch (Bounded.TooSlow slow) {
        parser = null;
        System.out.println("null");
        continue;
      }
      boolean early = !errors.any && tokens.LA(1) != Token.EOF;
      String shown = errors.any || early ? "null" : json(tree, grammar);
      System.out.println("{\"tree\":" + shown + ",\"early\":" + early + ",\"tokens\":" + names + "}");
    }
  }
}
