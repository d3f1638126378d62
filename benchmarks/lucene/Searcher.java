import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.MMapDirectory;

final class Searcher {
  /** Answers go past the top ten, so that the check can see a tie across the tenth place. */
  private static final int ANSWER_DEPTH = 100;

  final Analyzer analyzer = new StandardAnalyzer();
  final QueryParser parser = new QueryParser("body", analyzer);
  final DirectoryReader reader;
  final IndexSearcher searcher;
  private final LeafReader segment;

  Searcher(Path folder) throws IOException {
    reader = DirectoryReader.open(new MMapDirectory(folder));
    if (reader.leaves().size() != 1) throw new IOException(folder + " has " + reader.leaves().size() + " segments");
    segment = reader.leaves().get(0).reader();
    searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
  }

  String[] topTen(String text) throws IOException, ParseException {
    return ids(searcher.search(parser.parse(text), 10).scoreDocs);
  }

  /** From doc values, which are read in the order of documents: far faster than stored fields. */
  String[] ids(ScoreDoc[] hits) throws IOException {
    long[] docAndRank = new long[hits.length];
    for (int rank = 0; rank < hits.length; rank++) docAndRank[rank] = (long) hits[rank].doc << 32 | rank;
    Arrays.sort(docAndRank);
    BinaryDocValues column = segment.getBinaryDocValues("id");
    String[] ids = new String[hits.length];
    for (long each : docAndRank) {
      column.advanceExact((int) (each >>> 32));
      ids[(int) each] = column.binaryValue().utf8ToString();
    }
    return ids;
  }

  String answer(String text) throws IOException, ParseException {
    Query query = parser.parse(text);
    ScoreDoc[] hits = searcher.search(query, ANSWER_DEPTH).scoreDocs;
    boolean exactWord = query instanceof FuzzyQuery fuzzy && reader.docFreq(fuzzy.getTerm()) > 0;
    return "{\"ids\":" + Arrays.stream(ids(hits)).map(Json::quote).toList()
        + ",\"scores\":" + Arrays.stream(hits).map(hit -> hit.score).toList()
        + ",\"total\":" + searcher.count(query)
        + ",\"exactWord\":" + exactWord + "}";
  }
}
