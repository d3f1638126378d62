import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Timed passes over one list of queries, by the rule of programs/passes.ts. */
final class Passes {
  private static final int OVERTIME = 3;
  private static final int SETTLED_PASSES = 3;
  private static final double IMPROVEMENT = 0.98;

  interface Search {
    /** Returns how many hits or snippets the query gave. */
    int run(String query) throws Exception;
  }

  private final String name;
  private final List<String> queries;
  private final Search search;
  private final List<double[]> micros = new ArrayList<>();
  private int results;
  private double spent;
  private double best = Double.POSITIVE_INFINITY;
  private int sinceImprovement;

  Passes(String name, List<String> queries, Search search) {
    this.name = name;
    this.queries = queries;
    this.search = search;
  }

  static void run(List<Passes> all, double seconds) throws Exception {
    List<Passes> active = new ArrayList<>(all);
    while (!active.isEmpty()) {
      for (Passes passes : active) passes.runPass();
      active.removeIf(passes -> passes.isDone(seconds));
    }
  }

  private boolean isDone(double seconds) {
    return spent >= seconds * (sinceImprovement >= SETTLED_PASSES ? 1 : OVERTIME);
  }

  private void runPass() throws Exception {
    double[] pass = new double[queries.size()];
    results = 0;
    for (int i = 0; i < pass.length; i++) {
      long start = System.nanoTime();
      results += search.run(queries.get(i));
      pass[i] = (System.nanoTime() - start) / 1e3;
    }
    micros.add(pass);

    double seconds = Arrays.stream(pass).sum() / 1e6;
    spent += seconds;
    sinceImprovement = seconds < best * IMPROVEMENT ? 0 : sinceImprovement + 1;
    best = Math.min(best, seconds);
  }

  String toJson() {
    return "{\"name\":" + Json.quote(name)
        + ",\"results\":" + results
        + ",\"micros\":" + micros.stream().map(Arrays::toString).toList() + "}";
  }
}
