// Reads a policy file: "The file" in docs/policy-file.md.

/** @import { Band, Layout, Place, Policy, Stop } from "./types.js" */
import { Message } from "./wire.js";

const MAGIC = "RSTK", VERSION = 1, HEADER = 12, CHECKSUM = 4;

/** @type {Record<number, Layout | undefined>} */
const LAYOUTS = { 1: "LAYOUT_GOODS_AND_SPACE", 2: "LAYOUT_GOODS", 3: "LAYOUT_SPACE" };

/**
 * Throws if the file is cut, damaged or of a newer format.
 * @param {Uint8Array} bytes
 * @returns {Policy}
 */
export function decodePolicy(bytes) {
  const file = new Message(unframe(bytes));
  const capacity = file.double(5), levels = file.integer(6), layout = LAYOUTS[file.integer(7)];
  const stops = file.messages(13).map(readStop);
  if (!(capacity > 0) || levels === 0 || !layout || stops.length === 0) {
    throw new Error("the policy file lacks its capacity, levels, layout or stops");
  }
  return {
    route_id: file.string(1),
    name: file.string(2),
    unit: file.string(3),
    cost_unit: file.string(4),
    capacity,
    levels,
    layout,
    round_goods_down: file.integer(8) !== 0,
    round_space_down: file.integer(9) !== 0,
    initial_load: file.integer(10),
    expected_cost: file.double(11),
    sites: file.messages(12).map(readPlace),
    stops,
  };
}

/** @param {Uint8Array} bytes */
function unframe(bytes) {
  if (bytes.length < HEADER + CHECKSUM) throw new Error("the policy file is cut short");
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== MAGIC) throw new Error("this is not a policy file");
  const numbers = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = numbers.getUint32(4, true), end = HEADER + numbers.getUint32(8, true);
  if (version !== VERSION) throw new Error(`the policy file has format version ${version}, not ${VERSION}`);
  if (bytes.length !== end + CHECKSUM) throw new Error(`the policy file has ${bytes.length} bytes, not ${end + CHECKSUM}`);
  if (crc32(bytes.subarray(0, end)) !== numbers.getUint32(end, true)) {
    throw new Error("the policy file's checksum does not match");
  }
  return bytes.subarray(HEADER, end);
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/**
 * @param {Message} place A Site or a PolicyStop, which begin alike.
 * @returns {Place}
 */
function readPlace(place) {
  const location = place.messages(3).at(-1);
  return {
    id: place.string(1),
    name: place.string(2),
    location: location ? { lat: location.double(1), lon: location.double(2) } : null,
  };
}

/**
 * @param {Message} stop
 * @returns {Stop}
 */
function readStop(stop) {
  return {
    ...readPlace(stop),
    detour_site: stop.string(4),
    round_trip_site: stop.string(5),
    restock_load: stop.integer(6),
    proceed: stop.messages(7).map(readBand),
    one_trip: stop.messages(8).map(readBand),
  };
}

/**
 * @param {Message} band
 * @returns {Band}
 */
function readBand(band) {
  return { first_row: band.integer(1), width: band.integer(2), breakpoints: band.integers(3) };
}
