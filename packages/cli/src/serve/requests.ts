import type { IncomingMessage, RequestListener } from "node:http";
import { isIP } from "node:net";
import { type ErrorCode, LimnError } from "@limn/limn";
import { reasonOf } from "../terminal/text.ts";

export interface Response {
  status: number;
  type: string;
  body: string | Buffer;
}

export type Route = (parameters: URLSearchParams) => Response;

const HEADERS = {
  // Trusted Types make the browser refuse any string as markup, should the page ever try one.
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
  Allow: "GET, HEAD",
};

/** Any other code is the server's fault. */
const STATUS_BY_CODE: Partial<Record<ErrorCode, number>> = {
  INVALID_ARGUMENT: 400,
  INVALID_QUERY: 400,
  QUERY_SYNTAX: 400,
  UNKNOWN_FIELD: 400,
  FIELD_OPTION_REQUIRED: 400,
  LIMIT_EXCEEDED: 400,
  UNKNOWN_ID: 404,
  INDEX_BUSY: 503,
  TIMED_OUT: 503,
};

export function json(value: unknown, status: number = 200): Response {
  return { status, type: "application/json; charset=utf-8", body: JSON.stringify(value, toJson) };
}

/** Stored documents may hold values that JSON lacks. */
function toJson(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return value instanceof Uint8Array ? [...value] : value;
}

function failure(status: number, code: string, message: string): Response {
  return json({ error: { code, message } }, status);
}

export function requestHandler(
  routes: ReadonlyMap<string, Route>,
  isAllowedHost: (header: string | undefined) => boolean,
): RequestListener {
  function respond({ method, url = "/", headers }: IncomingMessage): Response {
    if (!isAllowedHost(headers.host)) {
      return failure(403, "FORBIDDEN", "The server does not answer to this host name. Start it with --allow-host.");
    }
    if (method !== "GET" && method !== "HEAD") return failure(405, "READ_ONLY", "The server only reads. Use GET.");
    const [path] = url.split("?", 1);
    // Another site could not read the answer, but could learn what the index holds from the time it takes.
    if (path.startsWith("/api/") && /^(cross|same)-site$/.test(String(headers["sec-fetch-site"]))) {
      return failure(403, "FORBIDDEN", "Pages of other sites may not call the API. Call it from your server.");
    }
    const route = routes.get(path);
    if (!route) return failure(404, "NOT_FOUND", "There is no such route. The search page is at /.");
    try {
      return route(new URLSearchParams(url.slice(path.length)));
    } catch (error) {
      if (!(error instanceof LimnError)) return failure(500, "INTERNAL", reasonOf(error));
      return failure(STATUS_BY_CODE[error.code] ?? 500, error.code, error.message);
    }
  }

  return (request, response) => {
    const { status, type, body } = respond(request);
    response.writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) });
    response.end(body);
  };
}

/**
 * Returns the test for a request's Host header. A web site can point a name of its own at this machine, and so read
 * the index through its visitor's browser (DNS rebinding). That always takes a name, so addresses are let through.
 */
export function hostCheck(host: string, allowHosts: readonly string[]): (header: string | undefined) => boolean {
  const names = new Set(["localhost", hostname(host)]);
  for (const allowed of allowHosts) {
    const name = hostname(allowed);
    if (name === undefined && !isIP(allowed)) {
      throw new LimnError("INVALID_ARGUMENT", `"${allowed}" is not a host name. Give one like search.example.org.`);
    }
    names.add(name);
  }
  return (header) => {
    const name = hostname(header ?? "");
    return name !== undefined && (names.has(name) || isIP(name.replace(/^\[|\]$/g, "")) !== 0);
  };
}

/** The host of `host[:port]` as a browser would send it: lower case, and Punycode. */
function hostname(authority: string): string | undefined {
  const url = `http://${authority}`;
  if (/[/\\@?#*\s]/.test(authority) || !URL.canParse(url)) return undefined;
  return new URL(url).hostname.replace(/\.$/, "");
}
