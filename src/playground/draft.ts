// The open files of a draft, and which of them belong together.
import type { DataTable } from "../formats/data-tables.js";
import type { Draft, OpenFile } from "./messages.js";

/** All of them, in the order of their names. */
export function filesOf({ others = [], ...shown }: Draft): OpenFile[] {
  return [shown, ...others].sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** The files as a draft, with one of them in the editor. */
export function draftOf(files: readonly OpenFile[], shown: string): Draft {
  const others = files.filter(({ name }) => name !== shown);
  return { ...files.find(({ name }) => name === shown)!, ...(others.length > 0 && { others }) };
}

export const stemOf = (name: string) => name.replace(/\.\w+$/, "");
/** A page knows the names of files, and not their folders. */
export const baseNameOf = (path: string) => path.replace(/^.*[\\/]/, "");
export const isPrismName = (name: string) => /\.(tra|lab|sta)$/i.test(name);
export const isTableName = (name: string) => /\.(csv|tsv|txt|dat)$/i.test(name);

/** A sheet of a workbook is open as CSV. */
export function nameOfSheet(workbook: string, sheet?: string | number): string {
  return `${stemOf(workbook)}${sheet === undefined ? "" : ` (${sheet})`}.csv`;
}

/** The name under which the table of a life is open. */
export function nameOfTable({ file, options }: DataTable): string {
  return /\.xls[xm]$/i.test(file) ? nameOfSheet(baseNameOf(file), options.sheet) : baseNameOf(file);
}
