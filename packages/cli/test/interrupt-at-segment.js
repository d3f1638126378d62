// Loaded with --import: sends its own process Ctrl-C when the first segment file has been created.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { openSync } = fs;
let isSent = false;
fs.openSync = (path, flags, ...rest) => {
  const handle = openSync(path, flags, ...rest);
  if (flags === "wx" && !isSent) isSent = process.kill(process.pid, "SIGINT");
  return handle;
};
syncBuiltinESMExports();
