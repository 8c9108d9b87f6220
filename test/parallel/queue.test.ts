// These run against a redis-server of their own, on loopback.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { InputError, simulate } from "../../src/index.js";
import { serveQueue, simulateOnQueue } from "../../src/queue/index.js";
import { exponential } from "../lives.js";
import { bathtub, COMMAND } from "../run-command.js";
import { lasting, RUNS, repaired, withFunction } from "./models.js";
import { start } from "./process.js";
import { absent, listen, PASSWORD, startRedis, startRedisWithTls, urlOf } from "./redis.js";

const MODEL_FILE = "examples/cooling-loop.yaml";

/** Starts the command, which is killed when the test ends. */
function launch(args, env = {}) {
  const command = start(process.execPath, [COMMAND, ...args], env);
  onTestFinished(() => command.kill());
  return command;
}

async function startWorker(url, env = {}) {
  const worker = launch(["worker", "--queue", url, "--workers", "1"], env);
  await worker.said(/serving/);
  return worker;
}

async function serve(url) {
  const worker = await serveQueue({ queue: url, workers: 2 });
  onTestFinished(() => worker.close());
}

describe.skipIf(absent)("with a Redis", () => {
  let [server, redis, orders] = [];
  beforeAll(async () => {
    server = await startRedis();
    redis = new Redis(server.url);
    orders = new Queue("bathtub", { connection: redis });
  });
  afterEach(() => redis.flushall());
  afterAll(async () => {
    redis.disconnect();
    await server.kill();
  });
  const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
  const onOrder = () => orders.getJobCountByTypes("waiting", "prioritized", "active");
  const keysOf = (kind) => redis.keys(`bathtub:*:${kind}`);
  const ENDLESS = ["simulate", MODEL_FILE, "--trials", "1e12"];

  test("the queue gives the same bits as one thread, also to two submitters of one run", async () => {
    await serve(server.url);
    for (const [, model, options] of RUNS) {
      const submit = () => simulateOnQueue(model, { ...options, queue: server.url });
      const alone = simulate(model, options);
      expect(await Promise.all([submit(), submit()])).toEqual([alone, alone]);
    }
    await until(async () => (await onOrder()) === 0);
  });

  test("a finished run leaves next to nothing in Redis, even one that stops with batches under way", async () => {
    await serve(server.url);
    await simulateOnQueue(lasting, { queue: server.url, trials: 1e7 });
    await simulateOnQueue(repaired, { queue: server.url, times: [50], precision: 0.1, trials: 1e6 });
    await until(async () => (await onOrder()) === 0);
    expect(await keysOf("*")).toEqual([]);
    const sizes = await Promise.all((await redis.keys("*")).map((key) => redis.memory("USAGE", key)));
    expect(sizes.reduce((sum, size) => sum + size, 0)).toBeLessThan(20_000);
  });

  test("the orders of a killed submitter lapse, and are not run", async () => {
    const submitter = launch([...ENDLESS, "--queue", server.url]);
    await until(async () => (await onOrder()) > 0);
    await submitter.kill();
    await until(async () => (await keysOf("job")).length === 0);
    await serve(server.url);
    await until(async () => (await onOrder()) === 0);
    expect(await keysOf("*")).toEqual([]);
  });

  test("a short run goes before the orders of a long one", async () => {
    launch([...ENDLESS, "--queue", server.url]);
    await until(async () => (await onOrder()) > 0);
    const long = await orders.getPrioritized();
    const options = { times: [100], trials: 1e6 };
    const short = simulateOnQueue(lasting, { ...options, queue: server.url });
    await until(async () => (await onOrder()) > long.length);
    await startWorker(server.url);
    expect(await short).toEqual(simulate(lasting, options));
    expect(await long.at(-1).getState()).not.toBe("unknown");
  });

  test("two long runs take turns", async () => {
    await serve(server.url);
    // No batch is cheaper than one of these, in which next to nothing happens.
    const life = exponential(1);
    const idle = { components: { a: { life, repair: life } }, system: "a" };
    const BATCH = 2 ** 21;
    const controller = new AbortController();
    const counted = [0, 0];
    const submit = (seed) => {
      const onProgress = ({ trials }) => (counted[seed] = trials);
      const options = { times: [1e-5], trials: 1e12, seed, signal: controller.signal, onProgress };
      return simulateOnQueue(idle, { ...options, queue: server.url }).catch((error) => error.name);
    };
    const runs = [submit(0)];
    await until(() => counted[0] >= 3 * BATCH);
    runs.push(submit(1));
    await until(() => counted[1] >= 3 * BATCH);
    const before = [...counted];
    await until(() => counted.every((trials, seed) => trials >= before[seed] + 2 * BATCH));
    controller.abort();
    expect(await Promise.all(runs)).toEqual(["AbortError", "AbortError"]);
  });

  test("the batch of a killed worker is run again and counted once", async () => {
    const options = { times: [3000], trials: 2e5 };
    const victim = await startWorker(server.url);
    const result = simulateOnQueue(repaired, { ...options, queue: server.url });
    await until(async () => (await keysOf("checkpoint")).length > 0);
    await victim.kill();
    expect(await orders.getActiveCount()).toBe(1);
    const heir = await startWorker(server.url);
    expect(await result).toEqual(simulate(repaired, options));
    const { status, stderr } = await heir.kill("SIGTERM");
    expect(status).toBe(0);
    expect(stderr).not.toContain(PASSWORD);
  });

  test("a submitter that is killed and started again goes on from what is finished, after its lease too", async () => {
    const args = ["simulate", MODEL_FILE, "--trials", "3e7", "--json"];
    const first = launch([...args, "--queue", server.url]);
    const worker = await startWorker(server.url);
    await until(async () => (await keysOf("checkpoint")).length > 0);
    await first.kill();
    await worker.kill("SIGTERM");
    await redis.del(await keysOf("job"));
    await orders.drain();

    const second = launch([...args, "--queue", server.url]);
    await until(async () => (await onOrder()) > 0);
    const firstShares = (await orders.getPrioritized()).map(({ data }) => data.first);
    expect(Math.min(...firstShares)).toBeGreaterThan(0);
    await serve(server.url);
    expect((await second.ended).stdout).toBe(bathtub(args).stdout);
    expect(await keysOf("*")).toEqual([]);
  });

  test("the submitter says that it waits when the last worker dies with a batch in hand", async () => {
    const worker = await startWorker(server.url);
    const submitter = launch([...ENDLESS, "--queue", server.url]);
    await until(async () => (await orders.getActiveCount()) > 0);
    await worker.kill();
    await submitter.said(/waiting for a worker/);
  });

  test("without a worker the submitter says that it waits, and withdraws its orders when stopped", async () => {
    const controller = new AbortController();
    const onWait = () => controller.abort(new Error("nobody came"));
    const run = simulateOnQueue(lasting, { queue: server.url, signal: controller.signal, onWait });
    await expect(run).rejects.toThrow("nobody came");
    expect(await onOrder()).toBe(0);
  });

  test("a wrong password is reported, and not printed", () => {
    const { status, stderr } = bathtub(["worker", "--queue", urlOf(server.port, "guessed")]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+: WRONGPASS/);
    expect(stderr).not.toContain("guessed");
  });

  test("a password may hold any character, percent-encoded", async () => {
    const password = "50%?#/@ é";
    await redis.acl("SETUSER", "guest", "on", `>${password}`, "~*", "+@all");
    const queue = `redis://guest:${encodeURIComponent(password)}@127.0.0.1:${server.port}/1`;
    await serve(queue);
    expect(await simulateOnQueue(lasting, { queue, trials: 1000 })).toEqual(
      simulate(lasting, { trials: 1000 }),
    );
  });

  test("a server with TLS is reached however the scheme is spelt, if its certificate is trusted", async () => {
    const secure = await startRedisWithTls();
    onTestFinished(() => secure.kill());
    const trusting = { NODE_EXTRA_CA_CERTS: secure.certificate };
    await startWorker(secure.url.replace("rediss", "Rediss"), trusting);
    const args = ["simulate", MODEL_FILE, "--trials", "1e5", "--json"];
    const { stdout } = await launch([...args, "--queue", secure.url.replace("rediss", "REDISS")], trusting)
      .ended;
    expect(stdout).toBe(bathtub(args).stdout);
    await expect(serveQueue({ queue: secure.url })).rejects.toThrow(
      /self.signed certificate; .*NODE_EXTRA_CA_CERTS/,
    );
  });

  test("an address that asks for TLS never sends its password in the clear", async () => {
    const plain = await listen();
    onTestFinished(plain.close);
    const rest = urlOf(plain.port).slice("redis".length);
    const addresses = [`rediss${rest}`, `Rediss${rest}`, ` rediss${rest}`, `rediss${rest}?tls=`];
    await Promise.all(addresses.map((queue) => expect(serveQueue({ queue })).rejects.toThrow(/at rediss:/)));
    const TLS_HANDSHAKE = 22;
    expect(plain.heard.map((bytes) => bytes[0])).toEqual(addresses.map(() => TLS_HANDSHAKE));
  });

  test("a run outlasts a restart of Redis that loses everything, and fails clearly if Redis stays away", async () => {
    let own = await startRedis();
    onTestFinished(() => own.kill());
    await startWorker(own.url);
    const options = { times: [3000], trials: 1e5 };
    let restarted = false;
    const onProgress = () => {
      if (!restarted) own.kill().then(async () => (own = await startRedis(own.port)));
      restarted = true;
    };
    expect(await simulateOnQueue(repaired, { ...options, queue: own.url, onProgress })).toEqual(
      simulate(repaired, options),
    );
    const doomed = simulateOnQueue(lasting, { trials: 1e12, queue: own.url, onProgress: () => own.kill() });
    await expect(doomed).rejects.toThrow(/^lost Redis at redis:\/\/127/);
  });
});

describe("without a Redis", () => {
  test("a server that does not answer, or is gone, is a clear error", async () => {
    const silent = await listen();
    await expect(serveQueue({ queue: urlOf(silent.port) })).rejects.toThrow(
      /cannot reach Redis .* does not answer/,
    );
    await silent.close();
    const { status, stderr } = bathtub(["simulate", MODEL_FILE, "--queue", urlOf(silent.port)]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bathtub: cannot reach Redis .*ECONNREFUSED.*\n$/);
    expect(stderr).not.toContain(PASSWORD);
  });

  test.each([undefined, "", "redis://", `:${PASSWORD}@127.0.0.1`, `http://:${PASSWORD}@127.0.0.1`])(
    "the address %s is refused without being repeated",
    async (queue) => {
      const error = await simulateOnQueue(lasting, { queue }).catch((fault) => fault);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).not.toContain(PASSWORD);
    },
  );

  test.each(["100%", "50%ab", "%zz"])(
    "the password %s is refused, with the way to write it",
    async (password) => {
      const server = await listen();
      onTestFinished(server.close);
      const { status, stderr } = bathtub(["worker", "--queue", urlOf(server.port, password)]);
      expect(status).toBe(2);
      expect(stderr).toMatch(/--queue: .* write it as %25/);
      expect(stderr).not.toContain(password);
    },
  );

  test("a bare ? in a password is refused, and what precedes it is not taken for the host", async () => {
    const server = await listen();
    onTestFinished(server.close);
    const queue = `redis://127.0.0.1:${server.port}?rest@127.0.0.1:${server.port}`;
    await expect(serveQueue({ queue })).rejects.toThrow(/percent-encoded/);
    expect(server.heard).toEqual([]);
  });

  test("a hazard function is refused, and missing packages are named", async () => {
    const server = await listen();
    const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    onTestFinished(server.close);
    await expect(simulateOnQueue(withFunction, { queue: urlOf(server.port) })).rejects.toThrow(/as `points`/);
    for (const path of ["dist/cli", "package.json"]) cpSync(path, join(folder, path), { recursive: true });
    const args = [join(folder, "dist/cli/main.js"), "worker", "--queue", urlOf(server.port)];
    expect(await start(process.execPath, args).ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/npm install bullmq ioredis/),
    });
  });
});
