// Loaded before a program, this ends its messages with the most memory that the process held.
const { readFileSync } = require("node:fs");

/** On Linux, `maxRSS` starts from what the parent held. */
const peakKilobytes = () =>
  process.platform === "linux"
    ? /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]
    : process.resourceUsage().maxRSS;

exports.peakMegabytes = () => Math.round(peakKilobytes() / 1024);

process.on("exit", () => console.error(`peak memory ${exports.peakMegabytes()} MB`));
