import type { Expression, Expressions } from "./expressions.ts";

const ZERO = 0x30;

/** Decimal numbers between two bounds. If those are written equally wide, so is a match; else zeros may lead it. */
export function interval(from: string, to: string, make: Expressions): Expression {
  const [low, high] = BigInt(from) <= BigInt(to) ? [from, to] : [to, from];
  if (low.length === high.length) return between(low, high, make);
  const [least, most] = [String(BigInt(low)), String(BigInt(high))];
  const widths: Expression[] = [];
  for (let width = least.length; width <= most.length; width++) {
    widths.push(between(least.padStart(width, "0"), width === most.length ? most : "9".repeat(width), make));
  }
  return make.followedBy(make.repeat(make.literal("0"), 0, Infinity), make.union(widths));
}

/** `low` and `high` are equally wide and in order. */
function between(low: string, high: string, make: Expressions): Expression {
  const digits = (first: number, last: number): Expression =>
    first > last ? make.nothing : make.set([[ZERO + first, ZERO + last]]);
  if (/^0*$/.test(low) && /^9*$/.test(high)) return make.repeat(digits(0, 9), low.length, low.length);

  const startingWith = (first: number, last: number, restLow: string, restHigh: string): Expression =>
    make.followedBy(digits(first, last), between(restLow, restHigh, make));
  const [first, last] = [Number(low[0]), Number(high[0])];
  if (first === last) return startingWith(first, last, low.slice(1), high.slice(1));
  const [zeros, nines] = ["0".repeat(low.length - 1), "9".repeat(low.length - 1)];
  return make.union([
    startingWith(first, first, low.slice(1), nines),
    startingWith(first + 1, last - 1, zeros, nines),
    startingWith(last, last, zeros, high.slice(1)),
  ]);
}
