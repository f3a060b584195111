import { SaxesParser } from "saxes";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { InputError } from "../../../src/platform/errors.js";
import type { Payload } from "../../connector.js";
import { MAX_BYTES, MAX_ROW_BYTES, rowTooLong, tooLarge } from "../limits.js";

export const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;

/** Element names come without their namespace prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Called between chunks with the share of the part read so far. Returning true stops the reading. */
  afterChunk?(share: number): boolean;
}

/** The zip file that a workbook is: XML parts, each read as a stream. */
export class Archive {
  private cellLength = 0;

  private constructor(
    readonly name: string,
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
  ) {}

  static async open(payload: Payload): Promise<Archive> {
    // A zip file's index is at its end, so it cannot be read as it streams by.
    const bytes = Buffer.alloc(payload.size);
    let offset = 0;
    for await (const chunk of payload.open()) offset += chunk.copy(bytes, offset);

    try {
      const zip = await fromBufferPromise(bytes);
      if (zip.entryCount > MAX_PARTS) throw damaged(payload.name);
      const parts = new Map<string, Entry>();
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        // yauzl fails a part that unpacks to more than it declares, so these sizes can be trusted.
        unpacked += entry.uncompressedSize;
        if (unpacked > MAX_BYTES) throw tooLarge(payload.name);
        parts.set(entry.fileName.toLowerCase(), entry);
      }
      return new Archive(payload.name, zip, parts);
    } catch (error) {
      throw error instanceof InputError ? error : damaged(payload.name, error);
    }
  }

  /** Cells can share one string, so the size of the XML does not bound their text. */
  countCellText(length: number): void {
    this.cellLength += length;
    if (this.cellLength > MAX_BYTES) throw tooLarge(this.name);
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  xmlParts(): string[] {
    return [...this.parts.keys()].filter((path) => path.endsWith(".xml"));
  }

  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    const parser = this.createParser(visitor);
    for await (const { text, share } of this.readPart(path)) {
      parser.write(text);
      if (visitor.afterChunk?.(share)) return;
    }
    parser.close();
  }

  private async *readPart(path: string): AsyncGenerator<{ text: string; share: number }> {
    const entry = this.parts.get(path.toLowerCase());
    if (!entry) throw damaged(this.name);
    const decoder = new TextDecoder("utf-8", { fatal: true });
    let bytesRead = 0;
    try {
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        bytesRead += chunk.length;
        yield { text: decoder.decode(chunk, { stream: true }), share: bytesRead / entry.uncompressedSize };
      }
    } catch (error) {
      throw damaged(this.name, error);
    }
  }

  private createParser(visitor: XmlVisitor): { write(text: string): void; close(): void } {
    const parser = new SaxesParser({ position: false, xmlns: false });
    let depth = 0;
    let lengthSinceTag = 0;
    parser.on("opentag", (tag) => {
      lengthSinceTag = 0;
      if (++depth > MAX_DEPTH) throw damaged(this.name);
      visitor.open?.(localName(tag.name), tag.attributes);
    });
    parser.on("closetag", (tag) => {
      depth--;
      visitor.close?.(localName(tag.name));
    });
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    parser.on("error", (error) => {
      throw damaged(this.name, error);
    });
    return {
      write: (text) => {
        // The parser gathers a text node whole, so an endless one is stopped from outside.
        if (lengthSinceTag > 2 * MAX_ROW_BYTES) throw rowTooLong(this.name);
        lengthSinceTag += text.length;
        parser.write(text);
      },
      close: () => parser.close(),
    };
  }
}

export function damaged(name: string, cause?: unknown): InputError {
  return new InputError(`${name} is a damaged workbook; it may have been cut off. Export or copy it again.`, {
    cause,
  });
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
