import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Passes over the first half of a list of queries, then one over the second, by the rule of programs/passes.ts. */
final class Passes {
  private static final int FEWEST_PASSES = 4;

  interface Search {
    /** Returns how many hits or snippets the query gave. */
    int run(String query) throws Exception;
  }

  private final String name;
  private final List<String> queries;
  private final Search search;
  private final List<double[]> micros = new ArrayList<>();
  private double[] unseen;
  private long results;
  private double spent;

  Passes(String name, List<String> queries, Search search) {
    this.name = name;
    this.queries = queries;
    this.search = search;
  }

  static void run(List<Passes> all, double seconds) throws Exception {
    List<Passes> active = new ArrayList<>(all);
    while (!active.isEmpty()) {
      for (Passes passes : active) passes.micros.add(passes.timeHalf(0));
      active.removeIf(passes -> passes.spent >= seconds && passes.micros.size() >= FEWEST_PASSES);
    }
    for (Passes passes : all) passes.unseen = passes.timeHalf(1);
  }

  private double[] timeHalf(int half) throws Exception {
    double[] pass = new double[queries.size() / 2];
    results = 0;
    for (int i = 0; i < pass.length; i++) {
      long start = System.nanoTime();
      results += search.run(queries.get(half * pass.length + i));
      pass[i] = (System.nanoTime() - start) / 1e3;
    }
    spent += Arrays.stream(pass).sum() / 1e6;
    return pass;
  }

  String toJson() {
    return "{\"name\":" + Json.quote(name)
        + ",\"results\":" + results
        + ",\"unseen\":" + Arrays.toString(unseen)
        + ",\"micros\":" + micros.stream().map(Arrays::toString).toList() + "}";
  }
}
