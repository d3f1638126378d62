import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;

/** Builds one segment that holds the documents in the order of the file, as ties in score depend on it. */
final class Indexer {
  static Analyzer analyzer() {
    return Boolean.getBoolean("english") ? new EnglishAnalyzer() : new StandardAnalyzer();
  }

  /** Puts documents again in small commits, under the default merge policy. Returns how many segments that leaves. */
  static int replace(Path folder, Path documents, int perCommit) throws IOException {
    try (IndexWriter writer = new IndexWriter(new MMapDirectory(folder), new IndexWriterConfig(analyzer()))) {
      addLines(writer, documents, 0, Files.size(documents), perCommit);
    }
    return SegmentInfos.readLatestCommit(new MMapDirectory(folder)).size();
  }

  /** Threads that share a writer would shuffle documents, so each indexes its own stretch and one merge joins them. */
  static void build(Path folder, Path corpus, int threads) throws IOException {
    long size = Files.size(corpus);
    try (IndexWriter writer = openWriter(folder)) {
      if (threads == 1) {
        addLines(writer, corpus, 0, size, 0);
        writer.forceMerge(1);
        return;
      }
      Path scratch = folder.resolve("parts");
      Executor ownThread = job -> new Thread(job).start();
      List<CompletableFuture<DirectoryReader>> parts = new ArrayList<>();
      for (int i = 0; i < threads; i++) {
        Path part = scratch.resolve(Integer.toString(i));
        long from = size * i / threads;
        long to = size * (i + 1) / threads;
        parts.add(CompletableFuture.supplyAsync(() -> buildPart(part, corpus, from, to), ownThread));
      }
      writer.addIndexes(parts.stream()
          .flatMap(part -> part.join().leaves().stream())
          .map(leaf -> (CodecReader) leaf.reader())
          .toArray(CodecReader[]::new));
      IOUtils.rm(scratch);
    }
  }

  /** A part is never committed, which saves its syncs. */
  private static DirectoryReader buildPart(Path folder, Path corpus, long from, long to) {
    try {
      IndexWriter writer = openWriter(folder);
      addLines(writer, corpus, from, to, 0);
      return DirectoryReader.open(writer);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private static IndexWriter openWriter(Path folder) throws IOException {
    // Unlike the default policy, this one merges only neighbours. The high factor leaves all merging to the end.
    LogDocMergePolicy policy = new LogDocMergePolicy();
    policy.setMergeFactor(100);
    policy.setNoCFSRatio(0);
    IndexWriterConfig config = new IndexWriterConfig(analyzer())
        .setRAMBufferSizeMB(256)
        .setUseCompoundFile(false)
        .setMergePolicy(policy);
    return new IndexWriter(new MMapDirectory(folder), config);
  }

  /** Adds the lines that start in [from, to). With a `perCommit` above 0, they replace documents. */
  private static void addLines(IndexWriter writer, Path corpus, long from, long to, int perCommit) throws IOException {
    FieldType text = new FieldType(TextField.TYPE_STORED);
    text.setStoreTermVectors(true);
    text.setStoreTermVectorPositions(true);
    text.setStoreTermVectorOffsets(true);
    Field id = new StringField("id", "", Field.Store.YES);
    Field idColumn = new BinaryDocValuesField("id", new BytesRef());
    Field title = new Field("title", "", text);
    Field body = new Field("body", "", text);
    List<Field> document = List.of(id, idColumn, title, body);

    int added = 0;
    Json json = new Json();
    try (RandomAccessFile file = new RandomAccessFile(corpus.toFile(), "r")) {
      if (from > 0) {
        file.seek(from - 1);
        file.readLine();
      }
      long position = file.getFilePointer();
      byte[] buffer = new byte[1 << 20];
      while (position < to) {
        file.seek(position);
        int filled = file.read(buffer);
        int start = 0;
        for (int end = 0; end < filled && position + start < to; end++) {
          if (buffer[end] != '\n') continue;
          Map<String, String> fields = json.parseObject(new String(buffer, start, end - start, StandardCharsets.UTF_8));
          id.setStringValue(fields.get("id"));
          idColumn.setBytesValue(new BytesRef(fields.get("id")));
          title.setStringValue(fields.get("title"));
          body.setStringValue(fields.get("body"));
          if (perCommit == 0) writer.addDocument(document);
          else writer.updateDocument(new Term("id", fields.get("id")), document);
          if (perCommit > 0 && ++added % perCommit == 0) writer.commit();
          start = end + 1;
        }
        if (start == 0 && filled < buffer.length) throw new IOException(corpus + " does not end in a newline");
        if (start == 0) buffer = Arrays.copyOf(buffer, buffer.length * 2);
        position += start;
      }
    }
  }
}
