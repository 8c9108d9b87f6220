// Chromium, for the tests and the benchmark: the one that CHROMIUM names, or else one on the PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** Chromium heeds one such list only, so it repeats what matters of Playwright's own. */
const FEATURES_OFF = [
  "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,PaintHolding",
  // Pages and processes that each window would load in advance, for a second of CPU.
  "PreloadTopChromeWebUI,SpareRendererForSitePerProcess,WebUIOmniboxAimPopup,WebUIOmniboxPopup",
];
const FLAGS = [
  `--disable-features=${FEATURES_OFF}`,
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];

export const findOnPath = (names) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const chromiumPath = process.env.CHROMIUM ?? findOnPath(NAMES);

export async function launchChromium() {
  if (!chromiumPath) throw new Error("Chromium is not on the PATH; install it, or set CHROMIUM to its path");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumPath, args: FLAGS });
}
