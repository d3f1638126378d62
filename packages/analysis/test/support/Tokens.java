import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.core.KeywordTokenizer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/**
 * Prints Lucene's tokens. A line in is "ANALYZER TEXT", the text as base 64 of UTF-16BE so that lone surrogates
 * survive. A line out is "POSITION,START,END,TERM" for each token, with tabs between.
 */
public class Tokens {
  static Analyzer analyzer(String name) {
    if (name.equals("standard")) return new StandardAnalyzer();
    if (name.equals("english")) return new EnglishAnalyzer();
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        KeywordTokenizer word = new KeywordTokenizer();
        return new TokenStreamComponents(word, new SnowballFilter(word, name));
      }
    };
  }

  public static void main(String[] args) throws Exception {
    var analyzers = new java.util.HashMap<String, Analyzer>();
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
    var out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] parts = line.split(" ", 2);
      String text = ByteBuffer.wrap(Base64.getDecoder().decode(parts[1])).asCharBuffer().toString();
      try (TokenStream stream = analyzers.computeIfAbsent(parts[0], Tokens::analyzer).tokenStream("", text)) {
        var term = stream.addAttribute(CharTermAttribute.class);
        var offsets = stream.addAttribute(OffsetAttribute.class);
        var increment = stream.addAttribute(PositionIncrementAttribute.class);
        stream.reset();
        for (int position = -1; stream.incrementToken(); ) {
          position += increment.getPositionIncrement();
          out.print(position + "," + offsets.startOffset() + "," + offsets.endOffset() + "," + term + "\t");
        }
        stream.end();
      }
      out.print("\n");
    }
    out.flush();
  }
}
