import type { Column, Deletions, Field, Snapshot } from "@limn/index";
import type { ScoreHeap } from "../collectors/score-heap.ts";
import { borrowDocs, padded, relaxed, returnDocs, type ScoredDocs, type Scorer } from "../scorers/scorer.ts";
import { brief, type Explanation, explainBy, type Plan } from "./plan.ts";

/** Adds up to `weight` times a hit's score to it, by the greatest value that the hit has in a field. */
export interface FieldBoost {
  readonly field: Field;
  readonly weight: number;
  /** From 0 to 1. It never falls as the value rises. */
  shareOf(value: number): number;
  describe(value: number): string;
}

/** On a logarithmic scale up to the field's greatest value, which suits five stars and a billion downloads alike. */
export function popularityBoost({ segments }: Snapshot, field: Field, weight: number): FieldBoost {
  const greatest = segments.reduce(
    (most, { segment }) => Math.max(most, segment.column(field.number)?.greatest() ?? 0),
    0,
  );
  const scale = Math.log1p(greatest);
  return {
    field,
    weight,
    shareOf: (value) => (value > 0 ? Math.log1p(value) / scale : 0),
    describe: (value) => (field.type === "boolean" ? "true" : `${brief(value)} of at most ${brief(greatest)}`),
  };
}

export function recencyBoost(field: Field, weight: number, halfLife: number, now: number): FieldBoost {
  const halfLives = (value: number): number => Math.max(0, now - value) / halfLife;
  return {
    field,
    weight,
    shareOf: (value) => Math.exp(-Math.LN2 * halfLives(value)),
    describe: (value) => `${new Date(value).toISOString()}, which is ${brief(halfLives(value))} half-lives old`,
  };
}

/** The bonus is a bounded share of the score, so it only reorders hits that are close, and bounds still allow skipping. */
export class BoostedPlan implements Plan {
  readonly #snapshot: Snapshot;
  readonly #plan: Plan;
  readonly #boosts: readonly FieldBoost[];
  readonly #boostable: number;

  /** What a score has beyond `boostable` earns no bonus. */
  constructor(snapshot: Snapshot, plan: Plan, boosts: readonly FieldBoost[], boostable: number) {
    this.#boostable = boostable;
    this.#snapshot = snapshot;
    this.#plan = plan;
    this.#boosts = boosts;
  }

  scorer(segment: number): Scorer | undefined {
    const scorer = this.#plan.scorer(segment);
    return scorer && new BoostedScorer(scorer, this.#boostsIn(segment), this.#boostable);
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const plain = this.#plan.explain(segment, doc) as Explanation;
      const base = Math.min(plain.value, this.#boostable);
      const bonuses = this.#boostsIn(segment).flatMap((source): Explanation[] => {
        const bonus = bonusOf(source, doc);
        if (bonus === 0) return [];
        const { boost, column } = source;
        const reason = `${boost.describe(column.extreme(doc, true))}, weight ${brief(boost.weight)}`;
        const description = `boostBy ${boost.field.name}: ${brief(bonus)} times ${brief(base)}, for ${reason}`;
        return [{ value: base * bonus, description, details: [] }];
      });
      return { description: "the sum of", details: [plain, ...bonuses] };
    });
  }

  #boostsIn(segment: number): ColumnBoost[] {
    return this.#boosts.flatMap((boost) => {
      const column = this.#snapshot.segments[segment].segment.column(boost.field.number);
      return column ? [{ boost, column }] : [];
    });
  }
}

interface ColumnBoost {
  readonly boost: FieldBoost;
  readonly column: Column;
}

function bonusOf({ boost, column }: ColumnBoost, doc: number): number {
  const value = column.extreme(doc, true);
  return Number.isNaN(value) ? 0 : boost.weight * boost.shareOf(value);
}

class BoostedScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact: boolean;
  readonly maxScore: number;
  readonly #scorer: Scorer;
  readonly #boosts: readonly ColumnBoost[];
  readonly #boostable: number;
  readonly #maxBonus: number;

  constructor(scorer: Scorer, boosts: readonly ColumnBoost[], boostable: number) {
    this.#scorer = scorer;
    this.#boosts = boosts;
    this.#boostable = boostable;
    this.#maxBonus = boosts.reduce(
      (sum, { boost, column }) => sum + boost.weight * boost.shareOf(column.greatest()),
      0,
    );
    this.cost = scorer.cost;
    this.minCount = scorer.minCount;
    this.isCountExact = scorer.isCountExact;
    this.maxScore = this.#bound(scorer.maxScore);
  }

  next(target: number): number {
    return this.#scorer.next(target);
  }

  maxScoreIn(from: number, to: number): number {
    return this.#bound(this.#scorer.maxScoreIn(from, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    const wanted = relaxed(minScore);
    const needed = Math.max(wanted / (1 + this.#maxBonus), wanted - this.#maxBonus * this.#boostable);
    this.#scorer.collect(from, to, needed, out);
    this.#raise(out, minScore);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs().copyDocs(batch);
    this.#scorer.probe(matches, 0, true);
    this.#raise(matches, 0);
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  /** A bonus lowers no score, so these are still reached. */
  offerKnownScores(best: ScoreHeap, deletions: Deletions | undefined): void {
    this.#scorer.offerKnownScores(best, deletions);
  }

  #bound(score: number): number {
    return padded(score + this.#maxBonus * Math.min(score, this.#boostable));
  }

  #raise(batch: ScoredDocs, minScore: number): void {
    const { docs, scores, count } = batch;
    const boosts = this.#boosts;
    for (let index = 0; index < count; index++) {
      let bonus = 0;
      for (let boost = 0; boost < boosts.length; boost++) bonus += bonusOf(boosts[boost], docs[index]);
      scores[index] += bonus * Math.min(scores[index], this.#boostable);
    }
    batch.round(minScore);
  }
}
