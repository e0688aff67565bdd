import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { decide } from "../../server/web/static/policy/decide.js";
import { decodePolicy } from "../../server/web/static/policy/file.js";

/** @typedef {{name: string, file: string, file_2: string, body: any, cases: any[]}} Vectors */

/**
 * JSON has NaN and the infinities as strings.
 * @param {string} key
 * @param {unknown} value
 */
function numbers(key, value) {
  return ["NaN", "Infinity", "-Infinity"].includes(/** @type {string} */ (value)) ? Number(value) : value;
}

/**
 * Leaves out the tables that a body holds as bytes. The answers check those.
 * @param {object} policy
 */
function withoutCurves(policy) {
  const packed = ["proceed_curves", "one_trip_curves", "unload_only", "load_only"];
  return JSON.parse(JSON.stringify(policy, (key, value) => (packed.includes(key) ? undefined : value)));
}

for (const path of ["vectors.json", "products.json"]) {
  /** @type {{policies: Vectors[], format_2_policies: Vectors[] | null, bad_files: {name: string, file: string}[]}} */
  const vectors = JSON.parse(readFileSync(new URL(`../../docs/policy-vectors/${path}`, import.meta.url), "utf8"), numbers);

  for (const { name, file, file_2, body, cases } of [...vectors.policies, ...(vectors.format_2_policies ?? [])]) {
    test(`answers the vectors: ${name}`, () => {
      for (const policy of [file, file_2].map((bytes) => decodePolicy(Buffer.from(bytes, "base64")))) {
        assert.deepEqual(withoutCurves(policy), withoutCurves(body));
        for (const { report, decision, refusal } of cases) {
          if (refusal) assert.throws(() => decide(policy, report), refusal, JSON.stringify(report));
          else assert.deepEqual({ report, decision: decide(policy, report) }, { report, decision });
        }
      }
    });
  }

  for (const { name, file } of vectors.bad_files) {
    test(`refuses a bad file: ${name}`, () => {
      assert.throws(() => decodePolicy(Buffer.from(file, "base64")), /policy file/);
    });
  }
}
