import { LIMITS, LimnError } from "@limn/base";

export function misuse(message: string): LimnError {
  return new LimnError("INVALID_ARGUMENT", `${message}.`);
}

export function termTooLong(length: number): LimnError {
  return new LimnError(
    "LIMIT_EXCEEDED",
    `A term has ${length} bytes, and a term vector allows ${LIMITS.termBytes}. Shorten it or leave it out.`,
  );
}
