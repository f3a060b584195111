import { isStorable } from "../../src/platform/schema/storable.js";
import { type Attribute, formatPath, type Path, subAttributeOf } from "./attribute.js";
import { excerpt, ScimError, type ScimType } from "./error.js";
import { ALWAYS, comparable, type Filter, OPERATORS, type Operator } from "./filter.js";
import { namesPassword } from "./passwords.js";
import { descend, type ResourceType, resolvePath } from "./resource-types.js";

export const MAX_FILTER_LENGTH = 8192;
export const MAX_FILTER_DEPTH = 16;

/** What a PATCH operation or a mapping points at, such as `emails[type eq "work"].value`. */
export interface Target {
  path: Path;
  /** These two only where the path ends at a list: which entries, and which part of each. */
  where?: Filter;
  part?: Attribute;
}

export function parseFilter(type: ResourceType, text: string): Filter {
  return new Parser(type, text, "invalidFilter").wholeFilter();
}

/** Undefined if the resource type has no such attribute. */
export function parseTarget(type: ResourceType, text: string): Target | undefined {
  if (text.includes("[")) return new Parser(type, text, "invalidPath").wholeTarget();
  const path = resolvePath(type, text.trim());
  const [list, part] = path ?? [];
  return list?.multiValued && part ? { path: [list], where: ALWAYS, part } : path && { path };
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[()[\]"]|[^\s()[\]"]+/gs;

/** RFC 7644's grammar. It also takes values without quotes, and `list[filter].part` on the left. */
class Parser {
  readonly #tokens: string[];
  #at = 0;
  #depth = 0;

  constructor(
    private readonly type: ResourceType,
    private readonly text: string,
    private readonly errorKind: ScimType,
  ) {
    if (text.length > MAX_FILTER_LENGTH)
      this.#fail(`it is over the limit of ${MAX_FILTER_LENGTH} characters`);
    this.#tokens = text.match(TOKEN) ?? [];
  }

  wholeFilter(): Filter {
    return this.#ending(this.#either());
  }

  wholeTarget(): Target | undefined {
    const path = resolvePath(this.type, this.#next("an attribute"));
    return path && this.#ending(this.#entriesOf(path));
  }

  #either(list?: Attribute): Filter {
    return this.#joined("or", () => this.#joined("and", () => this.#term(list)));
  }

  #joined(kind: "and" | "or", readPart: () => Filter): Filter {
    const parts = [readPart()];
    while (this.#takes(kind)) parts.push(readPart());
    return parts.length === 1 ? (parts[0] as Filter) : { kind, parts };
  }

  #term(list?: Attribute): Filter {
    if (this.#takes("not")) return { kind: "not", part: this.#enclosed("(", ")", list) };
    if (this.#peek() === "(") return this.#enclosed("(", ")", list);

    const path = this.#resolve(this.#next("an attribute"), list);
    if (this.#peek() !== "[") return this.#comparison(path);
    const { where, part } = this.#entriesOf(path);
    const parts = part ? [where, this.#comparison([part])] : [where];
    return { kind: "some", path, where: { kind: "and", parts } };
  }

  #entriesOf(path: Path): Target & { where: Filter } {
    const list = path.at(-1) as Attribute;
    if (!list.multiValued) this.#fail(`${formatPath(path)} is no list, so it takes no [ ]`);
    const where = this.#enclosed("[", "]", list);
    const part = this.#peek()?.startsWith(".") ? this.#resolve(this.#next("").slice(1), list)[0] : undefined;
    return { path, where, part };
  }

  #enclosed(open: string, close: string, list?: Attribute): Filter {
    if (!this.#takes(open)) this.#fail(`${open} is missing`);
    if (++this.#depth > MAX_FILTER_DEPTH) this.#fail(`it nests deeper than the limit of ${MAX_FILTER_DEPTH}`);
    const filter = this.#either(list);
    this.#depth -= 1;
    return this.#takes(close) ? filter : this.#fail(`${close} is missing`);
  }

  #comparison(path: Path): Filter {
    const [list, ...inner] = path;
    if (list?.multiValued) {
      const isBare = inner.length === 0;
      if (isBare && this.#takes("pr")) return { kind: "some", path, where: ALWAYS };
      const where = this.#comparison(isBare ? [this.#valueOf(path)] : inner);
      // `emails eq null` asks for those with no email, who have no entry that could match.
      if (where.kind === "not" && where.part.kind === "compare" && where.part.operator === "pr") {
        return { kind: "not", part: { kind: "some", path: [list], where: where.part } };
      }
      return { kind: "some", path: [list], where };
    }

    const word = this.#next("an operator");
    const operator = OPERATORS.find((known) => known === word.toLowerCase());
    if (!operator) this.#fail(`${excerpt(word)} is none of the operators ${OPERATORS.join(", ")}`);
    const present: Filter = { kind: "compare", path, operator: "pr", value: "", literal: "" };
    if (operator === "pr") return present;
    if (operator === "ne" && this.#takes("null")) return present;
    if (operator === "eq" && this.#takes("null")) return { kind: "not", part: present };
    return this.#against(path.at(-1)?.type === "complex" ? [...path, this.#valueOf(path)] : path, operator);
  }

  #against(path: Path, operator: Operator): Filter {
    if (operator === "ne") return { kind: "not", part: this.#against(path, "eq") };
    const attribute = path.at(-1) as Attribute;
    const literal = this.#literal();
    const value = comparable(attribute, literal);
    if (attribute.type === "boolean" && (operator !== "eq" || !["true", "false"].includes(value))) {
      this.#fail(`${formatPath(path)} can only equal true or false`);
    }
    if (attribute.type === "dateTime") {
      const isTime = /^\d{4}-/.test(literal) && /^(?!0000)\d{4}-/.test(value);
      if (!isTime || ["co", "sw", "ew"].includes(operator)) {
        this.#fail(`${formatPath(path)} can only be before, at or after a time such as 2026-03-01T09:30:00Z`);
      }
    }
    return { kind: "compare", path, operator, value, literal };
  }

  #literal(): string {
    const token = this.#next("a value");
    if (/^[()[\]]$/.test(token)) this.#fail("a value is missing");
    let literal: string;
    try {
      literal = token.startsWith('"') ? JSON.parse(token) : token;
    } catch {
      this.#fail(`${excerpt(token)} is no JSON string. Close its quotes, and write a backslash twice`);
    }
    return isStorable(literal) ? literal : this.#fail("a value holds a character that no text can");
  }

  #valueOf(path: Path): Attribute {
    const value = subAttributeOf(path.at(-1) as Attribute, "value");
    return value ?? this.#fail(`${formatPath(path)} has several parts, so name one`);
  }

  #resolve(name: string, list?: Attribute): Path {
    const path = list ? descend([list], name)?.slice(1) : resolvePath(this.type, name);
    return path?.length
      ? path
      : this.#fail(`${list?.name ?? this.type.name} has no attribute ${excerpt(name)}`);
  }

  #peek(): string | undefined {
    return this.#tokens[this.#at];
  }

  #next(what: string): string {
    return this.#tokens[this.#at++] ?? this.#fail(`${what} is missing at its end`);
  }

  #takes(word: string): boolean {
    const isThere = this.#peek()?.toLowerCase() === word;
    if (isThere) this.#at += 1;
    return isThere;
  }

  #ending<T>(result: T): T {
    const surplus = this.#peek();
    return surplus === undefined ? result : this.#fail(`${excerpt(surplus)} is out of place`);
  }

  #fail(why: string): never {
    const what = this.errorKind === "invalidFilter" ? "filter" : "path";
    // Some clients check a password with a filter.
    const quote = namesPassword(this.text) ? "" : ` ${excerpt(this.text)}`;
    throw new ScimError(this.errorKind, `The ${what}${quote} cannot be read: ${why}.`);
  }
}
