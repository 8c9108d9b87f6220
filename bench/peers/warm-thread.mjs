// A thread that simulates whatever it is sent, and shares nothing with any other.
import { parentPort } from "node:worker_threads";
import { simulate } from "../../dist/lib/index.js";

parentPort.on("message", ([model, options]) => parentPort.postMessage(simulate(model, options).trials));
