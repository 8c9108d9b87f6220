// Worker threads in Node, and Web Workers elsewhere. Both only exchange messages, so no special headers are needed.
import { workerSource } from "../generated/worker.js";
import { importUnbundled } from "../host.js";
import type { Reply, Request } from "./worker.js";

export interface Channel {
  send(request: Request): void;
  close(): void;
}

export interface Listener {
  reply(reply: Reply): void;
  fail(error: Error): void;
}

const inNode = () => globalThis.process?.versions?.node !== undefined;

export async function countCores(): Promise<number> {
  const told = globalThis.navigator?.hardwareConcurrency;
  if (told || !inNode()) return told ?? 1;
  return importUnbundled<typeof import("node:os")>("os").then(
    (os) => os.availableParallelism(),
    () => 1,
  );
}

/** Node parses the text that it is given to evaluate twice, so the long script comes as data. */
const NODE_START = `const { parentPort, workerData } = require("worker_threads");
require("vm").runInThisContext(workerData);
bathtubWorker.serve(parentPort);`;

async function openNodeThread({ reply, fail }: Listener, script: string): Promise<Channel> {
  const { Worker } = await importUnbundled<typeof import("node:worker_threads")>("worker_threads");
  // Flags such as --input-type or --import are meant for the program, and would upset this script.
  const worker = new Worker(NODE_START, { eval: true, execArgv: [], workerData: script });
  worker.on("message", reply).on("error", fail);
  worker.on("exit", () => fail(new Error("the thread has ended")));
  return { send: (request) => worker.postMessage(request), close: () => void worker.terminate() };
}

function openWebWorker({ reply, fail }: Listener, script: string): Channel {
  const source = new Blob([script, "\nbathtubWorker.serve(self);"], { type: "text/javascript" });
  const url = URL.createObjectURL(source);
  try {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => reply(data);
    worker.onerror = (event) => {
      event.preventDefault();
      fail(new Error(event.message || "the page does not allow a worker from a blob"));
    };
    return {
      send: (request) => worker.postMessage(request),
      close() {
        worker.terminate();
        URL.revokeObjectURL(url);
      },
    };
  } catch (error) {
    URL.revokeObjectURL(url);
    throw error;
  }
}

export async function openChannel(listener: Listener, script = workerSource): Promise<Channel> {
  return inNode() ? openNodeThread(listener, script) : openWebWorker(listener, script);
}
