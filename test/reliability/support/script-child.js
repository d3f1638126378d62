// Runs the script in a file, and prints the number of each step once it has returned.
import { readFileSync, writeSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { perform } from "./perform.js";

const { openIndex } = await import(pathToFileURL(`${process.env.LIMN_DIST}/limn.js`).href);
const { folder, options, steps } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const holder = { open: () => openIndex(folder, options) };
writeSync(1, "-1\n");
for (const [number, step] of steps.entries()) {
  await perform(holder, step);
  writeSync(1, `${number}\n`);
}
