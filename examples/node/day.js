// Preloads a route, drives a day over the stream, and gives each answer again offline.

/** @import { Decision, Report } from "../../server/web/static/policy/types.js" */
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { decide } from "../../server/web/static/policy/decide.js";
import { decodePolicy } from "../../server/web/static/policy/file.js";
import { Restock } from "./restock.js";

// What today's customers turn out to want: bags to deliver, and bags to collect.
/** @type {Record<string, [number, number]>} */
const today = { hotel: [6, 5], clinic: [4, 9], gym: [5, 3], hostel: [17, 6], spa: [3, 4] };

const { RESTOCK_SERVER = "127.0.0.1:7070", RESTOCK_TOKEN, RESTOCK_TLS } = process.env;
const restock = new Restock(RESTOCK_SERVER, { token: RESTOCK_TOKEN, tls: RESTOCK_TLS === "true" });

// The backend's part.
const route = JSON.parse(await readFile(new URL("route.json", import.meta.url), "utf8"));
const [{ summary, error }] = await restock.preload([route]);
if (error) throw new Error(error.message);
console.log(`Stored ${summary.route_id} as revision ${summary.revision}. A day takes ${summary.expected_cost.toFixed(1)} min on average.`);

// The app's part. The whole day runs on the revision of its first decision.
const stream = restock.drive();
let decision = await ask({ route_id: route.id, customer: "depot" });
const { revision } = decision;
const policy = decodePolicy(await restock.policyFile(route.id, revision));

let goods = 0, collected = 0;
for (follow(decision); !decision.final; follow(decision)) {
  const customer = decision.next_customer, [delivery, pickup] = today[customer];
  const z = goods - delivery;
  goods = Math.max(z, 0);
  const r = policy.capacity - goods - collected - pickup;
  collected = policy.capacity - goods - Math.max(r, 0);

  const report = { route_id: route.id, revision, customer, z, r };
  decision = await ask(report);
  const { latest_revision, policy_id } = decision;
  assert.deepEqual({ ...decide(policy, report), revision, latest_revision, policy_id }, decision);
}
console.log("The policy file gave the same answers offline.");
await stream.close();
restock.close();

/** @param {Report} report */
async function ask(report) {
  const { decision, error } = await stream.ask(report);
  if (error) throw new Error(error.message);
  return decision;
}

/** @param {Decision} decision */
function follow({ customer, action, steps }) {
  console.log(`${customer}: ${action}`);
  for (const { place, unload, deliver, collect, goods_on_departure } of steps) {
    goods = goods_on_departure;
    collected += collect - unload;
    const chores = Object.entries({ unload, deliver, collect }).filter(([, bags]) => bags > 0);
    console.log(`  go to ${place}${chores.map(([chore, bags]) => `, ${chore} ${bags}`).join("")}; goods on board: ${goods}`);
  }
}
