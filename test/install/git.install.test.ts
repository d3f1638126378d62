import { pathToFileURL } from "node:url";
import { ROOT } from "./consumer.ts";
import { testInstalledPackage } from "./installed-package.ts";

// npm clones the last commit and builds it, so changes that are not committed play no part.
testInstalledPackage(async () => `git+${pathToFileURL(ROOT)}`);
