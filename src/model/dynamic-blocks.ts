// The dynamic blocks: those for which it matters in what order their members fail. Each key of `Block` that is not a
// static block needs a schema and a definition here, and that is all that this layer needs to know of it.
import * as v from "valibot";
import { type FieldPath, InputError } from "../errors.js";
import {
  componentName,
  eitherOf,
  type FieldsOf,
  fields,
  listOf,
  oneOf,
  positive,
  probability,
  wholeNumber,
} from "./fields.js";
import type { Arrangement, Block, LoadSharing, Standby } from "./types.js";

type KeysOf<Union> = Union extends object ? keyof Union : never;

/** What is written under each key of a block. */
export type BlockKeys = { [Key in KeysOf<Arrangement>]: Extract<Arrangement, Record<Key, unknown>>[Key] };

export type DynamicKind = Exclude<keyof BlockKeys, "series" | "parallel" | "kOutOfN" | "not" | "network">;

/** A dynamic block is written as the list of its members, or as its settings with that list under `of`. */
export type SettingsOf<Kind extends DynamicKind> = BlockKeys[Kind] extends readonly Block[]
  ? object
  : Readonly<Required<Omit<BlockKeys[Kind], "of">>>;

export type HoldsUnitsOnly<Kind extends DynamicKind> = BlockKeys[Kind] extends { of: readonly string[] }
  ? true
  : false;

interface Definition<Kind extends DynamicKind> {
  /** What it is called in a sentence or a diagram. */
  readonly title: string;
  /** Whether no failure of a member can make it work again. */
  readonly coherent: boolean;
  /** Whether it decides how its members age, so that they can answer to no other such block. */
  readonly runsMembers: boolean;
  readonly unitsOnly: HoldsUnitsOnly<Kind>;
  /** Fills in the defaults, and checks the settings against the number of members. */
  settings(written: BlockKeys[Kind], members: number, path: FieldPath): SettingsOf<Kind>;
}

export const COUNTS_MEMBERS = {
  n: "n is the number of members under `of`, so leave it out; for n like units, give their component a `count`",
};

export function checkAtMost(value: number, members: number, path: FieldPath): void {
  if (value > members) {
    throw new InputError(`must be at most ${members}, the number of members, not ${value}`, { path });
  }
}

/** The schemas stand apart from the definitions, so that a thread's script can leave the schema library out. */
export function dynamicSchemas(
  members: v.GenericSchema<unknown, Block[]>,
): FieldsOf<Pick<BlockKeys, DynamicKind>> {
  return {
    standby: eitherOf(
      fields(
        {
          of: members,
          active: v.optional(wholeNumber(1)),
          switch: v.optional(probability),
        } satisfies FieldsOf<Standby>,
        { ...COUNTS_MEMBERS, k: "call it `active`", dormancy: "it belongs to the component that waits" },
      ),
      v.pipe(
        members,
        v.transform((of) => ({ of })),
      ),
      Array.isArray,
    ),
    loadSharing: fields(
      {
        k: v.optional(wholeNumber(1)),
        of: listOf(componentName),
        factors: listOf(positive),
        effect: v.optional(oneOf(["hazard", "ageing"])),
      } satisfies FieldsOf<LoadSharing>,
      COUNTS_MEMBERS,
    ),
    failsInOrder: members,
    failsFirst: members,
  };
}

const PRIORITY_GATE = { coherent: true, runsMembers: false, unitsOnly: false, settings: () => ({}) } as const;

export const DYNAMIC_BLOCKS: { readonly [Kind in DynamicKind]: Definition<Kind> } = {
  standby: {
    title: "standby",
    coherent: true,
    runsMembers: true,
    unitsOnly: false,
    settings({ active = 1, switch: success = 1 }, members, path) {
      checkAtMost(active, members, [...path, "active"]);
      return { active, switch: success };
    },
  },

  loadSharing: {
    title: "load sharing",
    coherent: true,
    runsMembers: true,
    unitsOnly: true,
    /** The node has a factor for each number of failed units from 0 to n − 1. */
    settings({ k = 1, factors: given, effect = "hazard" }, members, path) {
      checkAtMost(k, members, [...path, "k"]);
      const needed = members - k + 1;
      if (given.length < needed) {
        const reason = `needs ${needed} factors, for 0 to ${needed - 1} failed units, but has ${given.length}`;
        throw new InputError(reason, { path: [...path, "factors"] });
      }
      const factors = Array.from({ length: members }, (_, failed) => given[failed] ?? given.at(-1)!);
      return { k, factors, effect };
    },
  },

  failsInOrder: { title: "fails in order", ...PRIORITY_GATE },
  failsFirst: { title: "fails first", ...PRIORITY_GATE },
};
