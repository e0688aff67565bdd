// Reads a policy file: "The file" in docs/policy-file.md.

/** @import { Band, Layout, Place, Policy, SingleErrand, Stop } from "./types.js" */
import { Unpacker } from "./curves.js";
import { checkVehicle, readCompartment, readRules } from "./vehicle.js";
import { Message } from "./wire.js";

/** The newest format that this reader knows. Send it as max_format. */
export const MAX_FORMAT = 2;
const MAGIC = "RSTK", HEADER = 12, CHECKSUM = 4, MAX_LEVELS = 250_000;

/** @type {(Layout | undefined)[]} */
const LAYOUTS = ["LAYOUT_UNSPECIFIED", "LAYOUT_GOODS_AND_SPACE", "LAYOUT_GOODS", "LAYOUT_SPACE"];

/**
 * Throws if the file is cut, damaged or of a newer format.
 * @param {Uint8Array} bytes
 * @returns {Policy}
 */
export function decodePolicy(bytes) {
  const { format, body } = unframe(bytes);
  try {
    return readPolicy(new Message(body), format);
  } catch (cause) {
    throw new Error(`the policy file is corrupted: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** @param {Uint8Array} bytes */
function unframe(bytes) {
  if (bytes.length < HEADER + CHECKSUM) throw new Error("the policy file is cut short");
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== MAGIC) throw new Error("this is not a policy file");
  const numbers = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const format = numbers.getUint32(4, true), end = HEADER + numbers.getUint32(8, true);
  if (format < 1 || format > MAX_FORMAT) throw new Error(`the policy file has format ${format}, and this reader knows up to ${MAX_FORMAT}`);
  if (bytes.length !== end + CHECKSUM) throw new Error(`the policy file has ${bytes.length} bytes, not ${end + CHECKSUM}`);
  if (crc32(bytes.subarray(0, end)) !== numbers.getUint32(end, true)) {
    throw new Error("the policy file's checksum does not match");
  }
  return { format, body: bytes.subarray(HEADER, end) };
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
 * @param {Message} file
 * @param {number} format
 * @returns {Policy}
 */
function readPolicy(file, format) {
  const capacity = file.double(5), levels = file.integer(6), layout = LAYOUTS[file.integer(7)];
  const compartments = file.messages(20).map(readCompartment), rules = file.messages(21).at(-1);
  const hasTables = levels > 0 && levels <= MAX_LEVELS && layout !== "LAYOUT_UNSPECIFIED";
  if (!(capacity > 0) || !layout || !(hasTables || (levels === 0 && rules))) throw new Error("it lacks its capacity, levels or layout");

  const unpacker = new Unpacker(layout === "LAYOUT_GOODS_AND_SPACE" ? levels + 1 : 1, levels);
  const stops = file.messages(13).map((stop, i) => readStop(stop, format > 1 ? String(i + 1) : "", unpacker));
  if (stops.length === 0 || stops.some(({ id }) => !id)) throw new Error("it lacks its stops, or their ids");
  /** @type {Policy} */
  const policy = {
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
    sites: file.messages(12).map((site) => ({ ...readPlace(site), does: site.string(4) })),
    stops,
    start_site: file.string(14),
    compartments,
    products: rules ? readRules(rules) : null,
  };
  if (rules || compartments.length > 0) checkVehicle(policy);
  return policy;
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
 * @param {string} defaultId
 * @param {Unpacker} unpacker
 * @returns {Stop}
 */
function readStop(stop, defaultId, unpacker) {
  return {
    ...readPlace(stop),
    id: stop.string(1) || defaultId,
    detour_site: stop.string(4),
    round_trip_site: stop.string(5),
    restock_load: stop.integer(6),
    proceed: [...stop.messages(7).map(readBand), ...unpacker.bands(stop.bytes(9))],
    one_trip: [...stop.messages(8).map(readBand), ...unpacker.bands(stop.bytes(10))],
    detour_tip: stop.string(11),
    round_trip_tip: stop.string(12),
    unload_only: readErrand(stop.messages(13).at(-1), unpacker),
    load_only: readErrand(stop.messages(14).at(-1), unpacker),
  };
}

/**
 * @param {Message | undefined} errand
 * @param {Unpacker} unpacker
 * @returns {SingleErrand | null}
 */
function readErrand(errand, unpacker) {
  if (!errand) return null;
  const [detour, round_trip, loads] = [3, 4, 5].map((field) => unpacker.bands(errand.bytes(field)));
  return { detour_site: errand.string(1), round_trip_site: errand.string(2), detour, round_trip, loads };
}

/**
 * @param {Message} band
 * @returns {Band}
 */
function readBand(band) {
  return { first_row: band.integer(1), width: band.integer(2), breakpoints: band.integers(3) };
}
