/** Sixteen values fit in the JavaScript heap, where an array costs far less to make than outside it. */
const FIRST_CAPACITY = 16;

/** A growing list of 32-bit integers, made to be reused. */
export class IntList {
  /** Replaced when the list grows. */
  values: Int32Array = new Int32Array(FIRST_CAPACITY);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.#grow();
    this.values[this.length++] = value;
  }

  #grow(): void {
    const larger = new Int32Array(Math.max(256, this.length * 2));
    larger.set(this.values);
    this.values = larger;
  }

  /** Sets the length and returns `values` for the caller to fill. What they held may be lost. */
  reset(length: number): Int32Array {
    if (length > this.values.length) this.values = new Int32Array(length + (length >>> 2));
    this.length = length;
    return this.values;
  }
}

/** V8 keeps an array this short in its own heap, where it is cheaper than a view. */
const LONGEST_ON_HEAP = 16;
const POOL_LENGTH = 4096;

let pool: ArrayBuffer | undefined;
let used = 0;

/**
 * A new array of zeros. As with `Buffer.allocUnsafe`, arrays of middling length are cut from a shared buffer, since
 * a buffer of their own would cost more than filling them. No part of it is handed out twice.
 */
export function allocateInts(length: number): Int32Array {
  if (length <= LONGEST_ON_HEAP || length > POOL_LENGTH / 4) return new Int32Array(length);
  if (pool === undefined || (used + length) * Int32Array.BYTES_PER_ELEMENT > pool.byteLength) {
    pool = new ArrayBuffer(POOL_LENGTH * Int32Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  const values = new Int32Array(pool, used * Int32Array.BYTES_PER_ELEMENT, length);
  used += length;
  return values;
}
