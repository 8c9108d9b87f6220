// A report as one HTML file, with no script and nothing to fetch.
import { version } from "../generated/version.js";
import { htmlOf } from "./draw/elements.js";
import { drawSection } from "./draw/section.js";
import pageStyle from "./page.css";
import sectionStyle from "./section.css";
import { type Section, sectionOf } from "./section.js";

/** The width of the text in page.css. */
const WIDTH = 864;
const PHONE_WIDTH = 360;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export interface Report {
  readonly title: string;
  readonly files: readonly string[];
  readonly sections: readonly Section[];
}

/** The first answer moves to the top, with its few figures and its doubts. */
function withOpening(sections: readonly Section[]): readonly Section[] {
  const first = sections.find(({ answer }) => answer);
  if (!first) return sections;
  const { answer, lead, doubts, ...rest } = first;
  return [sectionOf("", { answer, lead, doubts }), ...sections.map((each) => (each === first ? rest : each))];
}

export function formatReport({ title, files, sections }: Report, document: Document): string {
  const html = htmlOf(document);
  const style = html("style");
  style.textContent = sectionStyle + pageStyle;
  const head = html(
    "head",
    {},
    html("meta", { charset: "utf-8" }),
    html("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    html("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    // Not every serialiser escapes the text of a title.
    html("title", {}, title.replace(/[<>&]/g, " ")),
    style,
  );
  const from = files.length > 0 ? `from ${files.join(", ")} ` : "";
  const body = html(
    "body",
    {},
    html(
      "header",
      {},
      html("p", { class: "kind" }, "Reliability report"),
      html("h1", {}, title),
      html("p", { class: "remark" }, `Computed ${from}by Bathtub ${version}`),
    ),
    html(
      "main",
      {},
      ...withOpening(sections).map((section) =>
        drawSection(section, { document, width: WIDTH, phoneWidth: PHONE_WIDTH }),
      ),
    ),
  );
  return `<!doctype html>\n${html("html", { lang: "en" }, head, body).outerHTML}\n`;
}
