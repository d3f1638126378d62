import { existsSync, readFileSync } from "node:fs";

/** From the published package's manifest, which is the nearest with a version both in the bundle and in the source. */
export function version(): string {
  for (let up = "../"; up.length < 15; up += "../") {
    const manifest = new URL(`${up}package.json`, import.meta.url);
    const found = existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version;
    if (found) return found;
  }
  return "unknown";
}
