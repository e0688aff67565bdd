import type { Amounts, Route } from "../gen/restock/v1/route_pb";
import { itemsInUse } from "../route/usual";
import { type Item, amountOf, compartmentsOf, filled, keyOf, sum } from "../route/vehicle";
import { Bar } from "../ui/Bar";
import { amount, words } from "./words";

/** What is on board, compartment by compartment. */
export function Load({ route, onBoard }: { route: Route; onBoard: Amounts }) {
  const t = words.value;
  const used = new Set(itemsInUse(route).map(keyOf));
  const compartments = compartmentsOf(route);
  const shown = (item: Item) => used.has(keyOf(item)) || amountOf(onBoard, item) > 0;
  return (
    <section class={`load ${compartments.length > 1 ? "several" : ""}`} aria-label={t.onBoard}>
      {compartments.map((compartment) => {
        const { id, capacity, goods, collected } = compartment;
        const figures = [...goods, collected]
          .filter(shown)
          .map((item) => ({
            kind: item.flow,
            label: used.size === 1 && !item.name && used.has(keyOf(item)) ? t.onBoard : labelOf(item, goods.some(shown)),
            value: amountOf(onBoard, item),
          }));
        const free = { kind: "free", label: t.room, value: Math.max(capacity - filled(compartment, onBoard), 0) };
        return (
          figures.length > 0 && (
            <div key={id}>
              <dl>
                {[...figures, ...(compartments.length > 1 ? [] : [free])].map(({ kind, label, value }) => (
                  <div key={kind + label} class={kind}>
                    <dt>
                      <bdi>{label}</bdi>
                    </dt>
                    <dd>{amount(Number(value.toFixed(6)), route.unit)}</dd>
                  </div>
                ))}
              </dl>
              <Bar
                whole={capacity}
                parts={{ delivery: sum(goods.map((item) => amountOf(onBoard, item))), pickup: amountOf(onBoard, collected) }}
              />
            </div>
          )
        );
      })}
    </section>
  );
}

function labelOf({ flow, name }: Item, besideGoods: boolean) {
  if (flow === "delivery") return name || words.value.goods;
  return besideGoods || !name ? words.value.collected : name;
}
