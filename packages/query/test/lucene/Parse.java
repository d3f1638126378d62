import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.util.automaton.*;

/**
 * Answers each line of input with a line of JSON. The parts of a line are separated by tabs.
 *
 * <p>{@code or QUERY} and {@code and QUERY} give the classic parser's tree, with each leaf as Lucene prints it.
 * {@code regexp PATTERN TERM...} gives the indexes of the terms that match.
 */
public final class Parse {
  public static void main(String[] args) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    QueryParser parser = new QueryParser("body", new StandardAnalyzer());
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] parts = line.split("\t", -1);
      parser.setDefaultOperator(parts[0].equals("and") ? QueryParser.AND_OPERATOR : QueryParser.OR_OPERATOR);
      System.out.println(parts[0].equals("regexp") ? matching(parts) : tree(parser.parse(parts[1])));
    }
  }

  private static List<Integer> matching(String[] parts) {
    Automaton automaton = new RegExp(parts[1]).toAutomaton();
    if (Operations.isEmpty(automaton)) return List.of();
    CharacterRunAutomaton runner = new CharacterRunAutomaton(automaton);
    List<Integer> indexes = new ArrayList<>();
    for (int index = 2; index < parts.length; index++) if (runner.run(parts[index])) indexes.add(index - 2);
    return indexes;
  }

  private static String tree(Query query) {
    if (query instanceof BoostQuery) {
      BoostQuery boosted = (BoostQuery) query;
      return "{\"type\":\"boolean\",\"boost\":" + boosted.getBoost() + ",\"must\":[" + tree(boosted.getQuery()) + "]}";
    }
    if (!(query instanceof BooleanQuery)) return "{\"leaf\":\"" + query.toString().replace("\"", "\\\"") + "\"}";
    Map<BooleanClause.Occur, List<String>> clauses = new HashMap<>();
    for (BooleanClause.Occur occur : BooleanClause.Occur.values()) clauses.put(occur, new ArrayList<>());
    for (BooleanClause clause : (BooleanQuery) query) clauses.get(clause.getOccur()).add(tree(clause.getQuery()));
    return "{\"type\":\"boolean\",\"must\":" + clauses.get(BooleanClause.Occur.MUST)
        + ",\"should\":" + clauses.get(BooleanClause.Occur.SHOULD)
        + ",\"mustNot\":" + clauses.get(BooleanClause.Occur.MUST_NOT) + "}";
  }
}
