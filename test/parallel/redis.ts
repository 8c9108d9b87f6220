// Servers of the tests' own, each on a free port of the loopback address.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { start } from "./process.js";

export const PASSWORD = "open-sesame";
export const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

export const absent = ["redis-server", "openssl"].find((program) => spawnSync(program, ["--version"]).error);
if (absent && process.env.CI) throw new Error(`${absent} is not installed, and CI may not skip its tests`);
if (absent) process.stderr.write(`Skipping the tests of the queue: ${absent} is not installed.\n`);

/** A server that never answers. `heard` has the first bytes of each connection. */
export async function listen() {
  const heard = [];
  const server = createServer((socket) => socket.once("data", (bytes) => heard.push(bytes)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: server.address().port, heard, close: () => new Promise((resolve) => server.close(resolve)) };
}

async function freePort() {
  const probe = await listen();
  await probe.close();
  return probe.port;
}

async function startServer(flags) {
  const server = start("redis-server", [
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
    ...flags,
  ]);
  await server.said(/Ready to accept/);
  return server;
}

export async function startRedis(port = undefined) {
  port ??= await freePort();
  return { ...(await startServer(["--port", String(port)])), port, url: urlOf(port) };
}

/** It speaks nothing but TLS, with a self-signed certificate that lasts as long as the test. */
export async function startRedisWithTls() {
  const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "pipe" });
  const port = await freePort();
  const flags = `--port 0 --tls-port ${port} --tls-auth-clients no`.split(" ");
  const server = await startServer([...flags, "--tls-key-file", key, "--tls-cert-file", certificate]);
  return { ...server, certificate, url: urlOf(port).replace("redis", "rediss") };
}
