// Firefox as its makers ship it, driven over WebDriver BiDi: the one that FIREFOX names, or else one on the PATH.
import { findOnPath } from "../../scripts/chromium.mjs";
import { inBrowser, VIEWPORT } from "./suite.js";

const path = process.env.FIREFOX ?? findOnPath(["firefox-esr", "firefox"]);

/** Puppeteer turns most services off. With no proxy and no look-up of names, the rest can reach nothing. */
const NO_CONNECTIONS = {
  "network.proxy.type": 0,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "dom.push.connection.enabled": false,
  "browser.region.update.enabled": false,
};

/** Spare processes and pages, which would only take time to start. */
const NO_SPARES = { "dom.ipc.processPrelaunch.enabled": false, "browser.newtab.preload": false };

async function launch() {
  const puppeteer = await import("puppeteer-core");
  return puppeteer.launch({
    browser: "firefox",
    executablePath: path,
    extraPrefsFirefox: { ...NO_CONNECTIONS, ...NO_SPARES },
    defaultViewport: VIEWPORT,
  });
}

/** The pages are Puppeteer's, since Playwright needs commands that Firefox ESR lacks. */
export const inFirefox = (name, define) => inBrowser({ title: "Firefox", path, launch }, name, define);
