import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.MMapDirectory;

final class Searcher {
  /** Answers go past their limit, so that the check can see a tie across the last place. */
  private static final int ANSWER_DEPTH = 100;

  final Analyzer analyzer = Indexer.analyzer();
  final QueryParser parser = new QueryParser("body", analyzer);
  final DirectoryReader reader;
  final IndexSearcher searcher;

  Searcher(Path folder) throws IOException {
    reader = DirectoryReader.open(new MMapDirectory(folder));
    parser.setAllowLeadingWildcard(true);
    searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
  }

  int count(String text) throws IOException, ParseException {
    return searcher.count(parser.parse(text));
  }

  String[] top(String text, int limit) throws IOException, ParseException {
    return ids(searcher.search(parser.parse(text), limit).scoreDocs);
  }

  /** From doc values, which are read in the order of documents: far faster than stored fields. */
  String[] ids(ScoreDoc[] hits) throws IOException {
    long[] docAndRank = new long[hits.length];
    for (int rank = 0; rank < hits.length; rank++) docAndRank[rank] = (long) hits[rank].doc << 32 | rank;
    Arrays.sort(docAndRank);
    LeafReaderContext segment = null;
    BinaryDocValues column = null;
    String[] ids = new String[hits.length];
    for (long each : docAndRank) {
      int doc = (int) (each >>> 32);
      if (segment == null || doc >= segment.docBase + segment.reader().maxDoc()) {
        segment = reader.leaves().get(ReaderUtil.subIndex(doc, reader.leaves()));
        column = segment.reader().getBinaryDocValues("id");
      }
      column.advanceExact(doc - segment.docBase);
      ids[(int) each] = column.binaryValue().utf8ToString();
    }
    return ids;
  }

  String answer(String text, int limit) throws IOException, ParseException {
    Query query = parser.parse(text);
    ScoreDoc[] hits = limit == 0 ? new ScoreDoc[0] : searcher.search(query, limit + ANSWER_DEPTH).scoreDocs;
    boolean exactWord = query instanceof FuzzyQuery fuzzy && reader.docFreq(fuzzy.getTerm()) > 0;
    return "{\"ids\":" + Arrays.stream(ids(hits)).map(Json::quote).toList()
        + ",\"scores\":" + Arrays.stream(hits).map(hit -> hit.score).toList()
        + ",\"total\":" + searcher.count(query)
        + ",\"exactWord\":" + exactWord + "}";
  }
}
