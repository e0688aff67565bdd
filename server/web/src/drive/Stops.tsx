// The day's list of stops, and adding to it.

import { create } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { Check, LocateFixed, Plus } from "lucide-preact";
import { CustomerSchema } from "../gen/restock/v1/route_pb";
import { DEPOT, formatLocation, parseLocation, placeOf, uniqueId } from "../route/places";
import { isNothing } from "../route/vehicle";
import { Field, Form } from "../ui/Field";
import { matches } from "../ui/search";
import type { SheetProps } from "./Menu";
import { nameOf, words } from "./words";

export function AllStops({ workday, act }: SheetProps) {
  const t = words.value;
  const { visits, skipped, remaining, added } = workday.day.value;
  const name = (id: string) => nameOf(placeOf(workday.route, added, id));
  const goNext = (id: string) => (
    <button aria-label={`${t.goNext}: ${name(id)}`} onClick={() => act((w) => w.place(id, remaining.at(0)))}>
      {t.goNext}
    </button>
  );
  const served = [...new Set(visits.map(({ customer }) => customer))].filter((id) => !remaining.includes(id));
  const unfinished = served.filter((id) => !isNothing(workday.owedTo(id)));
  return (
    <ol class="stops">
      {remaining.map((id, i) => (
        <li key={id}>
          <span class="number">{i + 1}</span>
          <bdi>{name(id)}</bdi>
          {i > 0 && goNext(id)}
        </li>
      ))}
      {[...unfinished, ...skipped].map((id) => (
        <li key={id}>
          <span class="number past">–</span>
          <span>
            <bdi>{name(id)}</bdi>
            <small>{skipped.includes(id) ? t.skipped : t.unfinished}</small>
          </span>
          {goNext(id)}
        </li>
      ))}
      {served
        .filter((id) => !unfinished.includes(id))
        .map((id) => (
          <li key={id}>
            <span class="number done" role="img" aria-label={t.done}>
              <Check />
            </span>
            <bdi>{name(id)}</bdi>
          </li>
        ))}
    </ol>
  );
}

function useWhen(remaining: string[]) {
  const t = words.value;
  const when = useSignal("next");
  const options = [
    ["next", t.goNext],
    ["after", t.afterNext],
    ["last", t.atTheEnd],
  ] as const;
  return {
    before: { next: remaining.at(0), after: remaining.at(1) }[when.value],
    field: <Field name="when" label={t.when} options={[...options]} value={when.value} onChange={(value) => (when.value = value)} />,
  };
}

/** Offers the route's customers that are not on today's list. */
export function AddStop(props: SheetProps) {
  const { workday, open, act } = props;
  const t = words.value;
  const { visits, remaining } = workday.day.value;
  const search = useSignal("");
  const { before, field } = useWhen(remaining);
  const others = workday.route.customers.filter(({ id }) => !remaining.includes(id) && !visits.some(({ customer }) => customer === id));
  if (others.length === 0) return <NewCustomer {...props} />;
  return (
    <>
      {field}
      {others.length > 6 && <Field type="search" label={t.search} value={search.value} onChange={(text) => (search.value = text)} />}
      <div class="choices">
        <button onClick={() => open("customer")}>
          <Plus />
          {t.newCustomer}
        </button>
        {others
          .filter(({ id, name }) => matches(search.value, id, name))
          .map((customer) => (
            <button key={customer.id} onClick={() => act((w) => w.place(customer.id, before))}>
              <bdi>{nameOf(customer)}</bdi>
            </button>
          ))}
      </div>
    </>
  );
}

export function NewCustomer({ workday, act }: SheetProps) {
  const t = words.value;
  const { remaining, added } = workday.day.value;
  const { before, field } = useWhen(remaining);
  const name = useSignal("");
  const position = useSignal("");
  const tried = useSignal(false);
  const unlocated = useSignal(false);
  const typed = parseLocation(position.value);
  const badPosition = position.value.trim() !== "" && !typed;
  const nearby = placeOf(workday.route, added, remaining.at(0) ?? DEPOT).location;

  const locate = () =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => ([position.value, unlocated.value] = [formatLocation({ lat: coords.latitude, lon: coords.longitude }), false]),
      () => (unlocated.value = true),
      { timeout: 15_000 },
    );
  const add = () => {
    tried.value = true;
    if (!name.value.trim() || badPosition) return;
    const customer = create(CustomerSchema, { id: uniqueId("added"), name: name.value.trim(), location: typed ?? nearby });
    act((w) => w.place(customer.id, before, customer));
  };
  return (
    <Form onSubmit={add}>
      <Field
        name="name"
        label={t.name}
        value={name.value}
        onChange={(text) => (name.value = text)}
        problem={tried.value && !name.value.trim() && t.enterName}
      />
      {nearby && (
        <>
          <Field
            name="position"
            label={t.position}
            value={position.value}
            onChange={(text) => (position.value = text)}
            help={t.positionHelp}
            problem={(tried.value && badPosition && t.badPosition) || (unlocated.value && t.noPosition)}
          />
          <button type="button" onClick={locate}>
            <LocateFixed />
            {t.myPosition}
          </button>
        </>
      )}
      {field}
      <button class="primary">{t.addStop}</button>
    </Form>
  );
}
