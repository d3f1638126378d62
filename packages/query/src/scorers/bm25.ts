// BM25 as Lucene computes it, rounding to float32 at the same steps, so that scores and ties are the same:
//   score = weight - weight / (1 + impact)      weight = boost * idf      impact = frequency * scales[norm]
import { type Field, lengthOfNorm, type Snapshot } from "@limn/index";

const { fround } = Math;
const KEYWORD_K1 = 1.2;

export interface FieldScoring {
  readonly docCount: number;
  readonly averageLength: number;
  /** By norm: 1 / (k1 * (1 - b + b * length / averageLength)). */
  readonly scales: Float32Array;
}

const known = new WeakMap<Snapshot, (FieldScoring | undefined)[]>();

/** `number` is that of the field, or of its unstemmed words. A keyword counts as being of average length. */
export function scoringOf(snapshot: Snapshot, field: Field, number: number): FieldScoring {
  let byNumber = known.get(snapshot);
  if (!byNumber) {
    byNumber = [];
    known.set(snapshot, byNumber);
  }
  byNumber[number] ??= computeScoring(snapshot, field, number);
  return byNumber[number];
}

function computeScoring(snapshot: Snapshot, { text }: Field, number: number): FieldScoring {
  const { docCount, totalFreq } = snapshot.statistics(number);
  const averageLength = fround(totalFreq / docCount);
  const k1 = fround(text?.k1 ?? KEYWORD_K1);
  const b = fround(text?.b ?? 0);
  const scales = new Float32Array(256);
  for (let norm = 0; norm < scales.length; norm++) {
    const relativeLength = fround(fround(b * fround(lengthOfNorm(norm))) / averageLength);
    scales[norm] = 1 / fround(k1 * fround(fround(1 - b) + relativeLength));
  }
  return { docCount, averageLength, scales };
}

export function idfOf(docFreq: number, docCount: number): number {
  return fround(Math.log(1 + (docCount - docFreq + 0.5) / (docFreq + 0.5)));
}

/** Never falls as `impact` rises, so a block's greatest impact gives its greatest score exactly. */
export function scoreOf(weight: number, impact: number): number {
  return fround(weight - fround(weight / fround(1 + fround(impact))));
}

/** No impact below this scores `minScore`. Comparing with it saves a division for each document. */
export function minImpact(weight: number, minScore: number): number {
  const safe = minScore - weight * 2 ** -21;
  if (safe <= 0) return 0;
  return safe >= weight ? Number.POSITIVE_INFINITY : safe / (weight - safe);
}
