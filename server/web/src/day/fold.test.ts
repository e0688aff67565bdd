import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { type JsonValue, fromJson, toJson } from "@bufbuild/protobuf";
import { DaySchema, EventSchema } from "../gen/restock/v1/day_service_pb";
import { fold } from "./fold";
import { effective, idOf } from "./log";

interface Vector {
  name: string;
  events: JsonValue[];
  effective: string[];
  day: JsonValue;
}

const vectors = JSON.parse(readFileSync("../../internal/daylog/testdata/vectors.json", "utf8")) as Vector[];
assert.ok(vectors.length > 10);

for (const vector of vectors) {
  test(`adds up as the server does: ${vector.name}`, () => {
    const events = vector.events.map((event) => fromJson(EventSchema, event));
    for (const received of [events, events.toReversed()]) {
      assert.deepEqual(effective(received).map(idOf), vector.effective);
      assert.deepEqual(toJson(DaySchema, fold(received)), toJson(DaySchema, fromJson(DaySchema, vector.day)));
    }
  });
}
