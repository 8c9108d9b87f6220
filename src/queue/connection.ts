// The way to Redis, by packages that are loaded only when a queue is asked for.
import type { Redis } from "ioredis";
import { importUnbundled } from "../host.js";
import { readAddress } from "./address.js";

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;
const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/;

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** The address without its user and password. */
  readonly label: string;
}

/** A bundle may lack them, and one that is an ES module cannot run them. They are then sought beside it. */
async function importPackages(): Promise<[Connection["bullmq"], { Redis: typeof Redis }]> {
  try {
    return [await import("bullmq"), await import("ioredis")];
  } catch {
    return [await importUnbundled("bullmq"), await importUnbundled("ioredis")];
  }
}

async function loadPackages() {
  try {
    const [bullmq, ioredis] = await importPackages();
    return { bullmq, Redis: ioredis.Redis };
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new Error(
      "a queue needs the packages bullmq and ioredis beside bathtub: npm install bullmq ioredis",
    );
  }
}

/** What went wrong, in Redis's words, less any that repeat a command's arguments. */
export function describeFault(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  const cause = (message || code || "no cause was given").replace(/, with args beginning.*/s, "");
  return UNKNOWN_AUTHORITY.test(code ?? "")
    ? `${cause}; to trust its issuer, set NODE_EXTRA_CA_CERTS to a PEM file`
    : cause;
}

/**
 * Connects, or throws within seconds. A connection that is lost later is sought again for `reconnectFor` milliseconds;
 * after that, its commands fail.
 */
export async function connect(address: string, reconnectFor: number): Promise<Connection> {
  const { bullmq, Redis } = await loadPackages();
  const { url, label, tls } = readAddress(address);
  let connected = false;
  const redis = new Redis(url, {
    tls,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    commandTimeout: reconnectFor < Infinity ? 3 * reconnectFor : undefined,
    retryStrategy: (attempts) =>
      connected && attempts * RETRY_MILLISECONDS <= reconnectFor ? RETRY_MILLISECONDS : null,
  });

  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error("it does not answer"));
      redis.on("error", reject).connect().then(resolve, reject);
    });
  } catch (error) {
    if (redis.status !== "end") redis.disconnect();
    throw new Error(`cannot reach Redis at ${label}: ${describeFault(error)}`);
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { bullmq, redis, label };
}
