// A view as the command prints it, within 100 columns.
import { cutInto } from "./panels.js";
import { type Fact, formatCell, type Table, type View } from "./view.js";

export const WIDTH = 100;
const GAP = 2;
/** Where a table is too wide, a longer word is broken. */
const LONGEST_WORD = 30;
/** The characters of East Asia, and emoji, take two columns of a terminal. */
const WIDE = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

/** Users' text with its control characters made visible, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const widthOf = (text: string) => text.length + (text.match(WIDE)?.length ?? 0);
const widest = (texts: readonly string[]) => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

/** Each keeps the space or the hyphen that ends it. An estimate stays whole. */
const wordsOf = (text: string) => text.split(/(?<= |[a-z]{2}-)(?<!± )(?!±)/);

function linesOf(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines = [""];
  for (const word of wordsOf(text)) {
    for (const piece of widthOf(word.trimEnd()) > width ? word : [word]) {
      if (widthOf(lines.at(-1)! + piece.trimEnd()) > width) lines.push(piece);
      else lines[lines.length - 1] += piece;
    }
  }
  return lines.map((line) => line.trimEnd());
}

const paragraph = (text: string, indent = "") =>
  linesOf(printable(text), WIDTH - indent.length).join(`\n${indent}`);
const remark = (text: string) => paragraph(text, "  ");

interface Strip {
  /** The heading comes first. */
  readonly cells: readonly string[];
  readonly isText: boolean;
  width: number;
}

/** A row takes as many lines as its longest cell. Headings stand on the last of theirs. */
function formatRow(strips: readonly Strip[], row: number, gap: number): string {
  const cells = strips.map(({ cells, width }) => linesOf(cells[row]!, width));
  const height = cells.reduce((most, lines) => Math.max(most, lines.length), 0);
  const lineAt = (line: number) =>
    strips.map(({ isText, width }, i) => {
      const text = cells[i]![row === 0 ? line - height + cells[i]!.length : line] ?? "";
      const space = " ".repeat(width - widthOf(text));
      return isText ? text + space : space + text;
    });
  return Array.from({ length: height }, (_, line) => lineAt(line).join(" ".repeat(gap)).trimEnd()).join("\n");
}

const spanOf = (strips: readonly Strip[], gap = GAP) =>
  strips.reduce((sum, { width }) => sum + width + gap, -gap);

/** The width down to which headings and text can wrap. Numbers do not. */
function narrowestOf({ cells, isText }: Strip): number {
  const words = (isText ? cells : cells.slice(0, 1)).flatMap(wordsOf).map((word) => word.trimEnd());
  return Math.max(Math.min(widest(words), LONGEST_WORD), isText ? 0 : widest(cells.slice(1)));
}

/** Narrows the columns with the most to give until all fit. If they cannot, it only makes them fit for panels. */
function squeeze(strips: readonly Strip[]): void {
  if (spanOf(strips) <= WIDTH) return;
  const least = strips.map((strip) => ({ ...strip, width: narrowestOf(strip) }));
  const canFit = spanOf(least) <= WIDTH;
  for (const [i, strip] of strips.entries())
    strip.width = Math.min(strip.width, canFit ? WIDTH : Math.max(least[i]!.width, LONGEST_WORD));
  while (canFit && spanOf(strips) > WIDTH) {
    const slack = strips.map(({ width }, i) => width - least[i]!.width);
    strips[slack.indexOf(Math.max(...slack))]!.width--;
  }
}

/** Columns of text stand to the left, and columns of numbers to the right. */
function formatTable(table: Table): string {
  const { title, columns, rows } = table;
  const strips = columns.map((heading, i) => {
    const cells = [heading, ...rows.map((row) => formatCell(row[i]!))].map(printable);
    return { cells, isText: rows.some((row) => typeof row[i] === "string"), width: widest(cells) };
  });
  squeeze(strips);
  const widths = strips.map(({ width }) => width + GAP);
  const panels = cutInto(table, widths, WIDTH + GAP).map((panel) => {
    const some = panel.map((i) => strips[i]!);
    const gap = spanOf(some, GAP + 1) > WIDTH ? GAP : GAP + 1;
    return some[0]!.cells.map((_, row) => formatRow(some, row, gap)).join("\n");
  });
  return (title ? `${paragraph(title)}\n` : "") + panels.join("\n\n");
}

function formatFacts(facts: readonly Fact[]): string {
  const rows = facts.map(([label, value]) => [label, formatCell(value)]);
  return rows.length > 0 ? formatTable({ columns: ["", ""], rows }).trimStart() : "";
}

/** The answer, the figures that were asked for, the main table, further figures and tables, method and notes. */
export function formatText(view: View): string {
  const { answer = "", title, lead = [], doubts = [], facts, tables, legend = [], method, notes } = view;
  const [main, ...further] = tables.map(formatTable);
  const blocks = [
    paragraph(answer),
    `${paragraph(title)}\n${formatFacts(lead)}`.trimEnd(),
    doubts.map((doubt) => remark(`Check: ${doubt}`)).join("\n"),
    main,
    formatFacts(facts),
    ...further,
    legend.map(remark).join("\n"),
    [`Method: ${method}`, ...notes.map((note) => `Note: ${note}`)].map(remark).join("\n"),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
