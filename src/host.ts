// What every browser and Node have, but jsdom hides from the code that it tests. Node's modules still have it there.
// The build gives these names to the libraries that it builds in, too.

function fromHost<Name extends keyof typeof globalThis>(
  name: Name,
  module: string,
): (typeof globalThis)[Name] {
  const inNode = () => globalThis.process?.getBuiltinModule?.(module) as typeof globalThis | undefined;
  return globalThis[name] ?? inNode()?.[name] ?? (missing(name) as never);
}

/** Libraries make their decoders as they load, so the fault shows only when one is used. */
function missing(name: string) {
  const refuse = () => {
    throw new Error(`reading this file needs ${name}, which is missing here; use Node 20.16 or later`);
  };
  return class {
    decode = refuse;
    encode = refuse;
    getReader = refuse;
  };
}

export const TextDecoder = /* @__PURE__ */ fromHost("TextDecoder", "util");
export const TextEncoder = /* @__PURE__ */ fromHost("TextEncoder", "util");
export const ReadableStream = /* @__PURE__ */ fromHost("ReadableStream", "stream/web");

/** The name is no literal in the import, so that a bundler leaves it alone. */
export function importUnbundled<Module>(name: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}
