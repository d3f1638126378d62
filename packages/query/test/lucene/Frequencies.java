import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.*;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.*;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.*;
import org.apache.lucene.queries.payloads.SpanPayloadCheckQuery;
import org.apache.lucene.search.*;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.search.spans.*;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BytesRef;

/**
 * Prints, for each query, a JSON array of its frequency in each document.
 *
 * <p>The input is one document a line (term, position and payload of each token), an empty line, and one query a line
 * in prefix notation, where every list starts with its length.
 */
public final class Frequencies {
  private static final String FIELD = "body";

  public static void main(String[] args) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig());
    for (String line = input.readLine(); !line.isEmpty(); line = input.readLine()) {
      writer.addDocument(List.of(new TextField(FIELD, new GivenTokens(new Items(line)))));
    }
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(writer));
    searcher.setSimilarity(new FrequencyAsScore());
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      double[] frequencies = new double[searcher.getIndexReader().maxDoc()];
      Query query = line.startsWith("phrase") ? phrase(new Items(line)) : span(new Items(line));
      for (ScoreDoc hit : searcher.search(query, frequencies.length).scoreDocs) frequencies[hit.doc] = hit.score;
      System.out.println(Arrays.toString(frequencies));
    }
  }

  private static Query phrase(Items in) {
    in.word();
    MultiPhraseQuery.Builder phrase = new MultiPhraseQuery.Builder().setSlop(in.number());
    for (int slots = in.number(); slots > 0; slots--) {
      int position = in.number();
      Term[] terms = new Term[in.number()];
      Arrays.setAll(terms, index -> in.term());
      phrase.add(terms, position);
    }
    return phrase.build();
  }

  private static SpanQuery span(Items in) {
    return switch (in.word()) {
      case "term" -> new SpanTermQuery(in.term());
      case "prefix" -> new SpanMultiTermQueryWrapper<>(new PrefixQuery(in.term()));
      case "or" -> new SpanOrQuery(spans(in));
      case "near" -> new SpanNearQuery(spans(in), in.number(), in.word().equals("true"));
      case "not" -> new SpanNotQuery(span(in), span(in), in.number(), in.number());
      case "first" -> new SpanFirstQuery(span(in), in.number());
      case "payloads" -> new SpanPayloadCheckQuery(span(in), payloads(in));
      default -> throw new IllegalArgumentException("Unknown kind of span");
    };
  }

  private static SpanQuery[] spans(Items in) {
    SpanQuery[] clauses = new SpanQuery[in.number()];
    Arrays.setAll(clauses, index -> span(in));
    return clauses;
  }

  private static List<BytesRef> payloads(Items in) {
    BytesRef[] payloads = new BytesRef[in.number()];
    Arrays.setAll(payloads, index -> new BytesRef(in.word()));
    return List.of(payloads);
  }

  private static final class Items extends StringTokenizer {
    Items(String line) {
      super(line);
    }

    String word() {
      return nextToken();
    }

    int number() {
      return Integer.parseInt(word());
    }

    Term term() {
      return new Term(FIELD, word());
    }
  }

  private static final class GivenTokens extends TokenStream {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final PayloadAttribute payload = addAttribute(PayloadAttribute.class);
    private final Items in;
    private int position = -1;

    GivenTokens(Items in) {
      this.in = in;
    }

    @Override
    public boolean incrementToken() {
      if (!in.hasMoreTokens()) return false;
      clearAttributes();
      term.append(in.word());
      increment.setPositionIncrement(in.number() - position);
      position += increment.getPositionIncrement();
      payload.setPayload(new BytesRef(in.word()));
      return true;
    }
  }

  private static final class FrequencyAsScore extends Similarity {
    @Override
    public long computeNorm(FieldInvertState state) {
      return 1;
    }

    @Override
    public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
      return new SimScorer() {
        @Override
        public float score(float frequency, long norm) {
          return frequency;
        }
      };
    }
  }
}
