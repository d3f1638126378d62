import { LimnError } from "@limn/base";

/** `CODE: message` of the LimnError that `act` throws, or undefined if it throws nothing. */
export function refusalOf(act: () => unknown): string | undefined {
  try {
    act();
  } catch (error) {
    if (error instanceof LimnError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return undefined;
}
