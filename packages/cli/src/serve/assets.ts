import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import type { Route } from "./requests.ts";

const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".svg", "image/svg+xml"],
]);

/** The files of the page, read once: no part of a request ever becomes a path. */
export function pageRoutes(): Map<string, Route> {
  const folder = new URL("./page/", import.meta.url);
  const routes = new Map<string, Route>();
  for (const name of readdirSync(folder)) {
    const type = CONTENT_TYPES.get(extname(name));
    if (type === undefined) continue;
    const body = readFileSync(new URL(name, folder));
    routes.set(name === "index.html" ? "/" : `/page/${name}`, () => ({ status: 200, type, body }));
  }
  return routes;
}
