import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, resolve } from "node:path";
import { LimnError, type OpenOptions, openIndex } from "@limn/limn";
import { reasonOf } from "../terminal/text.ts";
import { apiRoutes } from "./api.ts";
import type { Route } from "./requests.ts";
import { hostCheck, requestHandler } from "./requests.ts";

const DEFAULT_HOST = "127.0.0.1";
/** LIMN on a telephone's keys. */
const DEFAULT_PORT = 5466;
const DEFAULT_TIMEOUT = 2000;

export interface ServeOptions extends Pick<OpenOptions, "analyzers"> {
  host?: string;
  /** 0 takes any free port. */
  port?: number;
  /** Names by which the server may be reached, besides `host`, `localhost` and IP addresses. */
  allowHosts?: readonly string[];
  /** Milliseconds that one search may take. */
  timeout?: number;
}

export interface RunningServer {
  /** The address of the page, ending in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves a search page and a JSON API for the index in `folder`, which it only reads. */
export async function serve(folder: string, options: ServeOptions = {}): Promise<RunningServer> {
  const { port = DEFAULT_PORT, allowHosts = [], timeout = DEFAULT_TIMEOUT, analyzers } = options;
  // To Node an empty host means every interface, which an unset shell variable must not bring about.
  const host = options.host || DEFAULT_HOST;
  const isAllowedHost = hostCheck(host, allowHosts);
  const page = pageRoutes();
  const index = openIndex(folder, { readonly: true, analyzers });
  const routes = new Map([...page, ...apiRoutes(index, basename(resolve(folder)), timeout)]);
  const server = createServer(requestHandler(routes, isAllowedHost));
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    index.close();
    throw listenFailure(host, port, cause);
  }
  return {
    url: urlOf(server.address() as AddressInfo),
    async close(): Promise<void> {
      const closed = new Promise((done) => server.close(done));
      server.closeAllConnections();
      await closed;
      index.close();
    },
  };
}

function listenFailure(host: string, port: number, cause: unknown): LimnError {
  const message =
    (cause as NodeJS.ErrnoException).code === "EADDRINUSE"
      ? `Port ${port} of ${host} is in use. Choose another with --port; 0 takes any that is free.`
      : `Cannot listen on port ${port} of ${host}: ${reasonOf(cause)}. Check --host and --port.`;
  return new LimnError("IO_ERROR", message, { cause });
}

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === "0.0.0.0" || address === "::") return `http://localhost:${port}/`;
  return `http://${family === "IPv6" ? `[${address}]` : address}:${port}/`;
}

const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".svg", "image/svg+xml"],
]);

/** The files of the page, read once: no part of a request ever becomes a path. */
function pageRoutes(): Map<string, Route> {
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
