import { isIP } from "node:net";
import { LimnError } from "@limn/base";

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
