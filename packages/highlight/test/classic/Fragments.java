import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.net.*;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.highlight.*;
import org.apache.lucene.search.spans.*;
import org.apache.lucene.store.ByteBuffersDirectory;

/**
 * Prints, for each call, the text and the score of each fragment that Lucene's highlighter gives.
 *
 * <p>The input is one text a line, an empty line, and one call a line: its settings, then its query in prefix notation,
 * where every list starts with its length. Items are URL-encoded and separated by spaces, in the output too.
 */
public final class Fragments {
  private static final String FIELD = "body";
  private static final Analyzer ANALYZER = new StandardAnalyzer();
  private static Iterator<String> items;

  public static void main(String[] args) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    List<String> texts = new ArrayList<>();
    IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(ANALYZER));
    for (String line = input.readLine(); !line.isEmpty(); line = input.readLine()) {
      String text = URLDecoder.decode(line, UTF_8);
      texts.add(text);
      writer.addDocument(List.of(new TextField(FIELD, text, Field.Store.NO)));
    }
    IndexReader reader = DirectoryReader.open(writer);
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      items = List.of(line.split(" ")).iterator();
      String text = texts.get(number());
      boolean merge = flag();
      int count = number();
      StringBuilder answer = new StringBuilder();
      for (TextFragment fragment :
          highlighter(reader).getBestTextFragments(ANALYZER.tokenStream(FIELD, text), text, merge, count)) {
        answer.append(URLEncoder.encode(fragment.toString(), UTF_8) + " " + (double) fragment.getScore() + " ");
      }
      System.out.println(answer);
    }
  }

  private static Highlighter highlighter(IndexReader reader) {
    boolean positions = flag();
    boolean idf = flag();
    String fragmenter = word();
    int size = number();
    int limit = number();
    Encoder encoder = flag() ? new SimpleHTMLEncoder() : new DefaultEncoder();
    org.apache.lucene.search.highlight.Formatter formatter = switch (word()) {
      case "gradient" -> new GradientFormatter(5, "#001020", "#FF80C0", null, null);
      case "spanGradient" -> new SpanGradientFormatter(3, "#000000", "#0A0B0C", "#102030", "#F0E0D0");
      default -> new SimpleHTMLFormatter();
    };
    Query query = query();
    org.apache.lucene.search.highlight.Scorer scorer = positions
        ? new QueryScorer(query, idf ? reader : null, FIELD)
        : idf ? new QueryTermScorer(query, reader, FIELD) : new QueryTermScorer(query, FIELD);
    Highlighter highlighter = new Highlighter(formatter, encoder, scorer);
    highlighter.setMaxDocCharsToAnalyze(limit);
    highlighter.setTextFragmenter(switch (fragmenter) {
      case "span" -> new SimpleSpanFragmenter((QueryScorer) scorer, size);
      case "simple" -> new SimpleFragmenter(size);
      default -> new NullFragmenter();
    });
    return highlighter;
  }

  private static Query query() {
    float boost = Float.parseFloat(word());
    Query query = switch (word()) {
      case "term" -> new TermQuery(new Term(word(), word()));
      case "phrase" -> new PhraseQuery(FIELD, list(Fragments::word).toArray(String[]::new));
      case "prefix" -> new PrefixQuery(term());
      case "wildcard" -> new WildcardQuery(term());
      case "regexp" -> new RegexpQuery(term());
      case "fuzzy" -> new FuzzyQuery(term(), number());
      case "range" -> TermRangeQuery.newStringRange(FIELD, word(), word(), true, false);
      case "spanFirst" -> new SpanFirstQuery(new SpanTermQuery(term()), number());
      case "spanNear" ->
          new SpanNearQuery(list(() -> new SpanTermQuery(term())).toArray(SpanQuery[]::new), number(), true);
      case "spanNot" -> new SpanNotQuery(new SpanTermQuery(term()), new SpanTermQuery(term()), number());
      case "constantScore" -> new ConstantScoreQuery(query());
      case "disMax" -> new DisjunctionMaxQuery(list(Fragments::query), 0);
      default -> bool();
    };
    return boost == 1 ? query : new BoostQuery(query, boost);
  }

  private static Query bool() {
    BooleanQuery.Builder builder = new BooleanQuery.Builder();
    for (String occur : List.of("MUST", "SHOULD", "MUST_NOT")) {
      for (Query clause : list(Fragments::query)) builder.add(clause, BooleanClause.Occur.valueOf(occur));
    }
    return builder.build();
  }

  private static <T> List<T> list(java.util.function.Supplier<T> item) {
    List<T> list = new ArrayList<>();
    for (int count = number(); count > 0; count--) list.add(item.get());
    return list;
  }

  private static Term term() {
    return new Term(FIELD, word());
  }

  private static String word() {
    return URLDecoder.decode(items.next(), UTF_8);
  }

  private static int number() {
    return Integer.parseInt(word());
  }

  private static boolean flag() {
    return word().equals("true");
  }
}
