// Fails if a package imports one that is not above it, or goes round its src/index.ts.
// Usage: tsx scripts/check-boundaries.ts [WORKSPACE]
import { join } from "node:path";
import { checkBoundaries } from "./boundaries.ts";

const { files, faults } = checkBoundaries(process.argv[2] ?? join(import.meta.dirname, ".."));
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files} files: ${faults.length} out of bounds.`);
process.exitCode = faults.length > 0 ? 1 : 0;
