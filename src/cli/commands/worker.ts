import type { Command } from "commander";
import { printable } from "../../views/text.js";
import { parseNumber } from "../flags.js";

const say = (line: string) => process.stderr.write(`bathtub: ${printable(line)}\n`);

async function run({ queue, workers }: { queue: string; workers?: number }): Promise<void> {
  const { serveQueue } = await import("../../queue/index.js");
  let lastMessage = "";
  const onError = ({ message }: Error) => {
    if (message !== lastMessage) say(message);
    lastMessage = message;
  };
  const worker = await serveQueue({ queue, workers, onError });
  const stop = async () => {
    // A second signal ends the process at once.
    process.off("SIGINT", stop).off("SIGTERM", stop);
    say("finishing the batches that are running");
    await worker.close();
    process.exit();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  say(`serving ${worker.address} on ${worker.workers} ${worker.workers === 1 ? "thread" : "threads"}`);
}

export function define(command: Command): void {
  command
    .description("run the trials of `simulate --queue` on this machine, until stopped")
    .requiredOption("--queue <url>", "the Redis server: redis://[user:password@]host[:port][/database]")
    .option("--workers <count>", "threads (default: all cores)", parseNumber)
    .action(run);
}

export const examples = ["worker --queue redis://localhost:6379"];
