import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.highlight.Highlighter;
import org.apache.lucene.search.highlight.QueryScorer;
import org.apache.lucene.search.highlight.TokenSources;
import org.apache.lucene.search.uhighlight.DefaultPassageFormatter;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter;
import org.apache.lucene.search.vectorhighlight.FastVectorHighlighter;
import org.apache.lucene.search.vectorhighlight.FieldQuery;

/** The top ten with their ids and three snippets each, by each of Lucene's highlighters, from term vectors. */
final class Pages {
  private static final String FIELD = "body";
  private static final int SNIPPETS = 3;
  private static final int SNIPPET_CHARS = 100;
  /** Joins the unified highlighter's snippets, so that they can be counted. */
  private static final char SEPARATOR = '\0';

  private interface Snippets {
    int count(Query query, TopDocs top) throws Exception;
  }

  private final Searcher index;
  private final UnifiedHighlighter unified;
  private final FastVectorHighlighter fastVector = new FastVectorHighlighter();

  Pages(Searcher index) {
    this.index = index;
    unified = new UnifiedHighlighter(index.searcher, index.analyzer);
    unified.setMaxLength(Integer.MAX_VALUE - 1);
    unified.setFormatter(new DefaultPassageFormatter("<b>", "</b>", String.valueOf(SEPARATOR), false));
  }

  Map<String, Passes.Search> byHighlighter() {
    Map<String, Passes.Search> pages = new LinkedHashMap<>();
    pages.put("FastVectorHighlighter", text -> page(text, this::fastVector));
    pages.put("UnifiedHighlighter", text -> page(text, this::unified));
    pages.put("Highlighter", text -> page(text, this::classic));
    return pages;
  }

  private int page(String text, Snippets snippets) throws Exception {
    Query query = index.parser.parse(text);
    TopDocs top = index.searcher.search(query, 10);
    return index.ids(top.scoreDocs).length == 0 ? 0 : snippets.count(query, top);
  }

  private int fastVector(Query query, TopDocs top) throws Exception {
    FieldQuery fieldQuery = fastVector.getFieldQuery(query, index.reader);
    int count = 0;
    for (ScoreDoc hit : top.scoreDocs) {
      count += fastVector.getBestFragments(fieldQuery, index.reader, hit.doc, FIELD, SNIPPET_CHARS, SNIPPETS).length;
    }
    return count;
  }

  private int unified(Query query, TopDocs top) throws Exception {
    int count = 0;
    for (String joined : unified.highlight(FIELD, query, top, SNIPPETS)) {
      if (joined == null) continue;
      count++;
      for (int at = joined.indexOf(SEPARATOR); at >= 0; at = joined.indexOf(SEPARATOR, at + 1)) count++;
    }
    return count;
  }

  private int classic(Query query, TopDocs top) throws Exception {
    Highlighter highlighter = new Highlighter(new QueryScorer(query, FIELD));
    highlighter.setMaxDocCharsToAnalyze(Integer.MAX_VALUE);
    int count = 0;
    for (ScoreDoc hit : top.scoreDocs) {
      String text = index.reader.document(hit.doc, Set.of(FIELD)).get(FIELD);
      TokenStream tokens = TokenSources.getTermVectorTokenStreamOrNull(FIELD, index.reader.getTermVectors(hit.doc), -1);
      count += highlighter.getBestFragments(tokens, text, SNIPPETS).length;
    }
    return count;
  }
}
