// Runs one request at a time in a worker. A computation cannot be interrupted, so cancelling ends the worker, and
// with it the threads that it started. The worker's text is in this script: the page needs no server once loaded.
import type { DiagramRequest, Reply, Request } from "../messages.js";

let workerUrl: string | undefined;

export class Runner {
  private worker: Worker | undefined;
  busy = false;

  /** Cancels the request before, if it is still running. */
  run(request: Request | DiagramRequest, listener: (reply: Reply) => void): void {
    this.cancel();
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    this.worker ??= new Worker(workerUrl);
    this.busy = true;
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.type === "done") this.busy = false;
      listener(data);
    };
    this.worker.onerror = ({ message }) => {
      this.cancel();
      const cause = message || "this page may not start workers; its policy needs worker-src blob:";
      listener({ type: "done", fault: { message: `The computation stopped: ${cause}`, inText: false } });
    };
    this.worker.postMessage(request);
  }

  cancel(): void {
    if (!this.worker || !this.busy) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
    this.busy = false;
  }
}
