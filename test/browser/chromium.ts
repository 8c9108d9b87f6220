import { once } from "node:events";
import { createServer } from "node:http";
import { chromiumPath, launchChromium } from "../../scripts/chromium.mjs";
import { inBrowser } from "./suite.js";

/** The pages are Playwright's, and each has a profile of its own. */
export const inChromium = (name, define) =>
  inBrowser({ title: "Chromium", path: chromiumPath, launch: launchChromium }, name, define);

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };

/** Serves `files` (path to content) on loopback, under a content security policy if one is given. */
export async function host(files, policy = undefined) {
  const server = createServer(({ url }, response) => {
    if (policy) response.setHeader("Content-Security-Policy", policy);
    const type = TYPES[url.split(".").at(-1)] ?? "text/plain";
    response
      .writeHead(url in files ? 200 : 404, { "Content-Type": type, Connection: "close" })
      .end(files[url]);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
