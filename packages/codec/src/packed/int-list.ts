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
