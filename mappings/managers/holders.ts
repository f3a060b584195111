import type { ReferenceField } from "../record.js";
import { looseKey } from "../references.js";
import { readDistinguishedName } from "./distinguished-names.js";
import { keysOfText, keysOfValue, narrowed } from "./keys.js";
import { givenNameFirst, isShortFor, readName } from "./names.js";

/** How a text can fit a value, the closest first. */
const FITS = ["exact", "respelled", "case or zeros", "reordered", "shortened"] as const;

export type Fit = (typeof FITS)[number];

/** How closely a text gives the value of a field, if it does. */
export function fitOf(field: ReferenceField, text: string, value: string): Fit | undefined {
  if (exactKey(field, text) === exactKey(field, value)) return "exact";
  const distinguished = readDistinguishedName(text);
  if (distinguished && distinguished.key === readDistinguishedName(value)?.key) return "respelled";
  if (narrowed(text) === narrowed(value)) return "respelled";
  if (looseKey(narrowed(text)) === looseKey(narrowed(value)))
    return field === "name" ? "respelled" : "case or zeros";
  if (field !== "name" || distinguished) return undefined;

  const [written, name] = [readName(text), readName(value)];
  if (written.key === "") return undefined;
  if (written.words.join(" ") === name.words.join(" ")) return "respelled";
  if (written.key === name.key) return "reordered";
  return isShortFor(written, name) ? "shortened" : undefined;
}

function exactKey(field: ReferenceField, text: string): string {
  return field === "email" || field === "userName" ? text.toLowerCase() : text;
}

export interface Found<Holder> {
  holders: Holder[];
  fit: Fit;
}

/** Who has which value in one field. */
export class Holders<Holder> {
  readonly #byValue = new Map<string, Holder[]>();
  /** Built when a text first fails to match exactly. */
  #valuesByKey: Map<string, string[]> | undefined;
  /** A manager's reports all write the same. */
  readonly #loosely = new Map<string, Found<Holder> | undefined>();

  constructor(readonly field: ReferenceField) {}

  /** Add all of one holder's values before the next holder's, and all holders before any look-up. */
  add(value: string, holder: Holder): void {
    append(this.#byValue, exactKey(this.field, value), holder);
  }

  exactly(text: string): Holder[] {
    return this.#byValue.get(exactKey(this.field, text)) ?? [];
  }

  /** Those whom a text fits most closely. */
  find(text: string): Found<Holder> | undefined {
    const exact = this.exactly(text);
    if (exact.length > 0) return { holders: exact, fit: "exact" };
    if (!this.#loosely.has(text)) this.#loosely.set(text, this.#findLoosely(text));
    return this.#loosely.get(text);
  }

  #findLoosely(text: string): Found<Holder> | undefined {
    const turned = this.field === "name" ? this.exactly(givenNameFirst(text)) : [];
    if (turned.length > 0) return { holders: turned, fit: "respelled" };

    const values = this.valuesLike(text);
    const fits = values.map((value) => fitOf(this.field, text, value));
    const fit = FITS.find((one) => fits.includes(one));
    const closest = values.filter((_, index) => fits[index] === fit);
    return fit && { holders: [...new Set(closest.flatMap((value) => this.exactly(value)))], fit };
  }

  /** The values that share a key with a text. They need not fit it. */
  valuesLike(text: string): string[] {
    if (!this.#valuesByKey) {
      this.#valuesByKey = new Map();
      for (const value of this.#byValue.keys()) {
        for (const key of keysOfValue(this.field, value)) append(this.#valuesByKey, key, value);
      }
    }
    return [...new Set(keysOfText(text).flatMap((key) => this.#valuesByKey?.get(key) ?? []))];
  }
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [item]);
  else if (list.at(-1) !== item) list.push(item);
}
