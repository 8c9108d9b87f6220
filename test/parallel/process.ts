import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts a program. `ended` gives its status and output, and `said` waits for a pattern in either stream. */
export function start(program, args, env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const said = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout + output.stderr) && resolve();
      child.stdout.on("data", look);
      child.stderr.on("data", look);
      ended.then(
        () => reject(new Error(`it ended without saying ${pattern}: ${output.stdout}${output.stderr}`)),
        reject,
      );
      look();
    });
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  return { ended, said, kill };
}
