/** Where the bytes of a new file go, in order. */
export interface Sink {
  /** Takes all of `bytes` or throws. The caller may reuse `bytes` afterwards. */
  write(bytes: Uint8Array): void;
}

/** An immutable file, read by position. */
export interface Source {
  /** For error messages. */
  readonly name: string;
  readonly length: number;
  /** Copies exactly `length` bytes into `target`, or throws: a range outside the file is corruption. */
  read(offset: number, length: number, target: Uint8Array, targetOffset: number): void;
}
