import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/**
 * Prints the tokens of the analyzer that the argument names. A line in is a text, as base 64 of UTF-16BE. A line out
 * has "POSITION,START,END,TERM" and a tab for each token.
 */
public class Tokens {
  public static void main(String[] args) throws Exception {
    Analyzer analyzer = args[0].equals("english") ? new EnglishAnalyzer() : new StandardAnalyzer();
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
    var out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String text = ByteBuffer.wrap(Base64.getDecoder().decode(line)).asCharBuffer().toString();
      try (TokenStream stream = analyzer.tokenStream("", text)) {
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
