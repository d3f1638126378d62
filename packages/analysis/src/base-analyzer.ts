import { describeValue, LimnError } from "@limn/base";
import type { Analyzer, QueryStretch } from "./analyzer.ts";
import type { TokenStream } from "./token.ts";
import { TokenBuffer } from "./token-buffer.ts";
import { IndexedTokenStream } from "./token-stream.ts";

export abstract class BaseAnalyzer implements Analyzer {
  abstract readonly unstemmed: Analyzer | undefined;
  abstract analyze(text: string, out: TokenBuffer): void;
  abstract analyzeQuery(text: string): QueryStretch[];
  abstract normalize(text: string): string;

  tokenStream(text: string): TokenStream {
    if (typeof text !== "string") {
      throw new LimnError("INVALID_ARGUMENT", `tokenStream takes a string, not ${describeValue(text)}.`);
    }
    const tokens = new TokenBuffer();
    this.analyze(text, tokens);
    return new IndexedTokenStream(tokens.count, (index) => tokens.token(index));
  }
}
