/** @import { Policy } from "../../server/web/static/policy/types.js" */
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";
import { decide } from "../../server/web/static/policy/decide.js";
import { decodePolicy } from "../../server/web/static/policy/file.js";
import { Restock } from "./restock.js";

const REPORTS = 300;
const { RESTOCK_SERVER = "", RESTOCK_TOKEN } = process.env;
const skip = !RESTOCK_SERVER && "RESTOCK_SERVER does not name a scratch server";

/** @param {string} name */
function routesIn(name) {
  const folder = new URL(`../../solver/testdata/${name}/`, import.meta.url);
  return readdirSync(folder)
    .filter((file) => file.endsWith(".json") && file !== "expected.json")
    .map((file) => JSON.parse(readFileSync(new URL(file, folder), "utf8")));
}

/**
 * The amounts of the ith report. Irrational strides spread the states evenly, and a
 * third sit on a level or halfway, where rounding tips.
 * @param {Policy} policy
 * @param {number} i
 */
function amounts(policy, i) {
  let axis = 0;
  /** @type {(capacity: number, levels: number, low: number, high: number) => number} */
  const amount = (capacity, levels, low, high) => {
    const level = (low + ((i * Math.log(axis++ * 6 + 5)) % 1) * (high - low)) * levels;
    return ((i % 3 ? level : Math.round(2 * level) / 2) * capacity) / levels;
  };
  const { capacity, levels, compartments, products: rules } = policy;
  if (!rules) return { z: amount(capacity, levels, -1.4, 1), r: amount(capacity, levels, -1.4, 1) };

  // With many products, most reports would be short if each could be deeply so.
  const low = [0, 0, -0.1, -1.4][i % 4];
  /** @type {{goods: Record<string, number>, space: Record<string, number>}} */
  const report = { goods: {}, space: {} };
  compartments.forEach(({ id, capacity, products }, h) => {
    const { levels, collects } = rules.grids[h], high = 1.1 / (products.length + Number(collects)) ** 0.9;
    for (const product of products) report.goods[product] = amount(capacity, levels, low, high);
    if (collects) report.space[id] = amount(capacity, levels, low, high);
  });
  return report;
}

for (const folder of ["cases", "products"]) {
  test(`answers as the server does, on every route in ${folder}`, { skip }, async (t) => {
    const restock = new Restock(RESTOCK_SERVER, { token: RESTOCK_TOKEN });
    t.after(() => restock.close());
    const results = await restock.preload(routesIn(folder)), stream = restock.drive(), outcomes = new Set();

    for (const { summary, error } of results) {
      assert.equal(error, undefined);
      const { route_id, revision } = summary, policy = decodePolicy(await restock.policyFile(route_id, revision));
      const reports = Array.from({ length: REPORTS }, (_, i) => (
        { route_id, revision, customer: policy.stops[i % policy.stops.length].id, ...amounts(policy, i) }
      ));
      const answers = await Promise.all(reports.map(stream.ask));
      answers.forEach(({ decision, error }, i) => {
        outcomes.add(decision?.action ?? "refused");
        if (error) assert.throws(() => decide(policy, reports[i]), { reason: error.reason, field: error.field });
        else assert.deepEqual({ ...decide(policy, reports[i]), revision, latest_revision: revision, policy_id: decision.policy_id }, decision);
      });
    }
    await stream.close();
    assert.equal(outcomes.size, 6, `only ${[...outcomes]} came up`);
  });
}
