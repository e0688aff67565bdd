// Just enough of the protobuf wire format to read a policy file without a library.

const VARINT = 0, FIXED64 = 1, BYTES = 2, FIXED32 = 5;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export class Cursor {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.at === this.bytes.length;
  }

  /** @param {number} count */
  take(count) {
    if (count > this.bytes.length - this.at) throw new Error("a field runs past the end");
    return this.bytes.subarray(this.at, (this.at += count));
  }

  varint() {
    for (let value = 0, scale = 1; !this.done; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Error("a number runs past the end");
  }

  /** @param {number} wireType */
  value(wireType) {
    switch (wireType) {
      case VARINT: return this.varint();
      case FIXED64: return this.take(8);
      case BYTES: return this.take(this.varint());
      case FIXED32: return this.take(4);
      default: throw new Error(`the wire type ${wireType} is unknown`);
    }
  }
}

/** A message's fields by number. An absent field reads as its zero value. */
export class Message {
  /** @type {Map<number, (number | Uint8Array)[]>} */
  #fields = new Map();

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    for (const cursor = new Cursor(bytes); !cursor.done; ) {
      const tag = cursor.varint();
      const values = this.#fields.get(tag >>> 3) ?? [];
      values.push(cursor.value(tag & 7));
      this.#fields.set(tag >>> 3, values);
    }
  }

  /** @param {number} field */
  #chunks(field) {
    return (this.#fields.get(field) ?? []).filter((value) => typeof value !== "number");
  }

  /** @param {number} field */
  integers(field) {
    return (this.#fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === "number") return [value];
      const packed = [];
      for (const cursor = new Cursor(value); !cursor.done; ) packed.push(cursor.varint());
      return packed;
    });
  }

  /** @param {number} field */
  integer(field) {
    return this.integers(field).at(-1) ?? 0;
  }

  /** @param {number} field */
  double(field) {
    const bytes = this.#chunks(field).at(-1);
    return bytes ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getFloat64(0, true) : 0;
  }

  /** @param {number} field */
  string(field) {
    return utf8.decode(this.#chunks(field).at(-1));
  }

  /** @param {number} field */
  strings(field) {
    return this.#chunks(field).map((bytes) => utf8.decode(bytes));
  }

  /** @param {number} field */
  bytes(field) {
    return this.#chunks(field).at(-1) ?? new Uint8Array();
  }

  /** @param {number} field */
  messages(field) {
    return this.#chunks(field).map((bytes) => new Message(bytes));
  }
}
