import type { Io, OutputStream } from "./io.ts";

export type Style = Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", (text: string) => string>;

/** `--color` and `--no-color` win over NO_COLOR, and that over FORCE_COLOR. */
export function wantsColor(stream: OutputStream, env: Io["env"], flag: boolean | undefined): boolean {
  if (flag !== undefined) return flag;
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0" && env.FORCE_COLOR !== "false";
  return stream.isTTY === true && env.TERM !== "dumb";
}

export function createStyle(color: boolean): Style {
  const paint =
    (code: number) =>
    (text: string): string =>
      color && text !== "" ? `\x1b[${code}m${text}\x1b[0m` : text;
  return { bold: paint(1), dim: paint(2), red: paint(31), green: paint(32), yellow: paint(33), cyan: paint(36) };
}
