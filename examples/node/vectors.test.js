import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { decide } from "../../server/web/static/policy/decide.js";
import { decodePolicy } from "../../server/web/static/policy/file.js";

/** @type {{policies: {name: string, file: string, body: any, cases: any[]}[], bad_files: {name: string, file: string}[]}} */
const vectors = JSON.parse(readFileSync(new URL("../../docs/policy-vectors/vectors.json", import.meta.url), "utf8"));

for (const { name, file, body, cases } of vectors.policies) {
  test(`answers the vectors: ${name}`, () => {
    const policy = decodePolicy(Buffer.from(file, "base64"));
    assert.deepEqual(policy, body);
    for (const { report, decision, refusal } of cases) {
      // JSON has NaN and the infinities as strings.
      for (const field of ["z", "r"]) if (field in report) report[field] = Number(report[field]);
      if (refusal) assert.throws(() => decide(policy, report), refusal, JSON.stringify(report));
      else assert.deepEqual({ report, decision: decide(policy, report) }, { report, decision });
    }
  });
}

for (const { name, file } of vectors.bad_files) {
  test(`refuses a bad file: ${name}`, () => {
    assert.throws(() => decodePolicy(Buffer.from(file, "base64")), /policy file/);
  });
}
