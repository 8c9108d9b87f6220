// The address of Redis. It may hold a password, so only its `label` ever goes into a message.
import { isIP } from "node:net";
import * as v from "valibot";

function isRedisUrl(text: unknown): boolean {
  if (typeof text !== "string" || !URL.canParse(text)) return false;
  const { protocol, hostname, pathname, search, hash } = new URL(text);
  // After a bare `?` in a password, what comes before it would pass for the host.
  const cutShort = /^[^=]*@/.test(search);
  return /^rediss?:$/.test(protocol) && hostname !== "" && /^(\/\d*)?$/.test(pathname) && !hash && !cutShort;
}

function hasSoundEscapes(text: string): boolean {
  const { username, password } = new URL(text);
  try {
    decodeURIComponent(`${username}:${password}`);
    return true;
  } catch {
    return false;
  }
}

export function queueField() {
  const form = "redis://[user:password@]host[:port][/database], or rediss:// for TLS";
  return v.pipe(
    v.custom<string>(
      isRedisUrl,
      `must be an address of the form ${form}, with any special characters percent-encoded`,
    ),
    v.check(hasSoundEscapes, "has a % in its user or password that begins no escape; write it as %25"),
  );
}

/** Reads what `queueField` has passed. */
export function readAddress(text: string) {
  const url = new URL(text);
  const { protocol, host, hostname, pathname } = url;
  // ioredis lets the query override any option, and an empty `tls` would turn TLS off.
  if (url.searchParams.getAll("tls").includes("")) url.searchParams.delete("tls");
  // A host of many servers picks the certificate by the name that is asked for, which may not be an IP address.
  const servername = isIP(hostname.replace(/^\[|\]$/g, "")) ? undefined : hostname;
  return {
    /** In its normal form, since ioredis would take `Rediss://` for a connection without TLS. */
    url: url.href,
    /** Without the user and the password. */
    label: `${protocol}//${host}${pathname}`,
    tls: protocol === "rediss:" ? { servername } : undefined,
  };
}
