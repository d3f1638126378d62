import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.Version;

/**
 * Lucene's side of the benchmark. Replies are JSON, as in programs/protocol.ts.
 *
 * <pre>
 * build FOLDER CORPUS THREADS [REPLACEMENTS PER_COMMIT]
 * first-hit FOLDER WORD
 * query FOLDER SECONDS   (lines of KIND, LIMIT and QUERY, between tabs, on standard input)
 * answers FOLDER         (lines of LIMIT, a tab and QUERY)
 * versions
 * </pre>
 *
 * A limit of 0 counts. With -Denglish=true, text is stemmed.
 */
public final class LuceneBench {
  public static void main(String[] args) throws Exception {
    long start = System.nanoTime();
    Path folder = args.length > 1 ? Path.of(args[1]) : null;
    switch (args[0]) {
      case "build" -> {
        Indexer.build(folder, Path.of(args[2]), Integer.parseInt(args[3]));
        int segments = args.length > 4 ? Indexer.replace(folder, Path.of(args[4]), Integer.parseInt(args[5])) : 1;
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.print("{\"seconds\":" + seconds + ",\"peakBytes\":" + peakBytes() + ",\"segments\":" + segments + "}");
      }
      case "first-hit" -> {
        String[] ids = new Searcher(folder).top(args[2], 10);
        double millis = (System.nanoTime() - start) / 1e6;
        System.out.print("{\"millis\":" + millis + (ids.length > 0 ? ",\"id\":" + Json.quote(ids[0]) : "") + "}");
      }
      case "query" -> query(new Searcher(folder), Double.parseDouble(args[2]));
      case "answers" -> {
        Searcher searcher = new Searcher(folder);
        List<String> answers = new ArrayList<>();
        for (String line : inputLines()) {
          String[] parts = line.split("\t", 2);
          answers.add(searcher.answer(parts[1], Integer.parseInt(parts[0])));
        }
        System.out.print(answers);
      }
      case "versions" -> System.out.print(
          "{\"Lucene\":\"" + Version.LATEST + "\",\"Java\":\"" + Runtime.version() + "\"}");
      default -> throw new IllegalArgumentException("Unknown job " + args[0]);
    }
  }

  private static void query(Searcher searcher, double seconds) throws Exception {
    Map<String, List<String>> workloads = new LinkedHashMap<>();
    Map<String, Integer> limits = new LinkedHashMap<>();
    for (String line : inputLines()) {
      String[] parts = line.split("\t", 3);
      limits.put(parts[0], Integer.parseInt(parts[1]));
      workloads.computeIfAbsent(parts[0], kind -> new ArrayList<>()).add(parts[2]);
    }
    List<String> pages = workloads.remove("page");
    List<Passes> all = new ArrayList<>();
    workloads.forEach((kind, queries) -> {
      int limit = limits.get(kind);
      all.add(new Passes(kind, queries, limit == 0 ? searcher::count : query -> searcher.top(query, limit).length));
    });
    Passes.run(all, seconds);

    // The highlighters come last and one by one: their in-memory readers would spoil the JIT's view of plain searches.
    if (pages != null) {
      for (Map.Entry<String, Passes.Search> highlighter : new Pages(searcher).byHighlighter().entrySet()) {
        Passes passes = new Passes("page:" + highlighter.getKey(), pages, highlighter.getValue());
        Passes.run(List.of(passes), seconds);
        all.add(passes);
      }
    }
    long peakBytes = peakBytes();
    System.out.print("{\"peakBytes\":" + peakBytes + ",\"passes\":" + all.stream().map(Passes::toJson).toList() + "}");
  }

  private static List<String> inputLines() {
    return new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().toList();
  }

  private static long peakBytes() throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("VmHWM:")) return Long.parseLong(line.replaceAll("\\D", "")) * 1024;
    }
    throw new IOException("/proc/self/status has no VmHWM");
  }
}
