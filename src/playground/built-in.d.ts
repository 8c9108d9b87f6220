// Filled in by scripts/build/playground.mjs.

/** The text of the bundled worker. */
declare const WORKER_SOURCE: string;

declare const GALLERY: readonly {
  readonly heading: string;
  readonly examples: readonly { readonly title: string; readonly name: string; readonly text: string }[];
}[];

/** The JSON Schema of a model, with its hints. */
declare const SCHEMA: object;
