import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";
import { decide } from "../../server/web/static/policy/decide.js";
import { decodePolicy } from "../../server/web/static/policy/file.js";
import { Restock } from "./restock.js";

const REPORTS = 300;
const { RESTOCK_SERVER = "", RESTOCK_TOKEN } = process.env;
const skip = !RESTOCK_SERVER && "RESTOCK_SERVER does not name a scratch server";
const folder = new URL("../../solver/testdata/cases/", import.meta.url);

test("answers as the server does, on every test route", { skip }, async (t) => {
  const restock = new Restock(RESTOCK_SERVER, { token: RESTOCK_TOKEN });
  t.after(() => restock.close());
  const routes = readdirSync(folder)
    .filter((name) => name.endsWith(".json") && name !== "expected.json")
    .map((name) => JSON.parse(readFileSync(new URL(name, folder), "utf8")));
  const results = await restock.preload(routes), stream = restock.drive(), outcomes = new Set();

  for (const { summary, error } of results) {
    assert.equal(error, undefined);
    const { route_id, revision } = summary, policy = decodePolicy(await restock.policyFile(route_id, revision));
    const reports = Array.from({ length: REPORTS }, (_, i) => {
      // Irrational strides spread the states evenly. A third sit on a level or halfway, where rounding tips.
      /** @param {number} stride */
      const amount = (stride) => {
        const levels = (((i * stride) % 1) * 2.4 - 1.4) * policy.levels;
        return ((i % 3 ? levels : Math.round(2 * levels) / 2) * policy.capacity) / policy.levels;
      };
      return { route_id, revision, customer: policy.stops[i % policy.stops.length].id, z: amount(Math.SQRT2), r: amount(Math.E) };
    });
    const answers = await Promise.all(reports.map(stream.ask));
    answers.forEach(({ decision, error }, i) => {
      outcomes.add(decision?.action ?? "refused");
      if (error) assert.throws(() => decide(policy, reports[i]), { reason: error.reason, field: error.field });
      else assert.deepEqual({ ...decide(policy, reports[i]), revision, latest_revision: revision }, decision);
    });
  }
  await stream.close();
  assert.equal(outcomes.size, 6, `only ${[...outcomes]} came up`);
});
