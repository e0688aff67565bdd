import { useSignal } from "@preact/signals";
import { address, parseAddress } from "../address";
import { Field, Form } from "../ui/Field";
import { lastRoute } from "./link";
import { words } from "./words";

/** An app on an iPhone's home screen does not get the links that are tapped elsewhere. */
export function LinkForm() {
  const t = words.value;
  const typed = useSignal("");
  const refused = useSignal(false);
  const open = () => {
    const text = typed.value.replace(/\s/g, "");
    const isToken = /^[\w-]+\.[\w-]+\.[\w-]+$/.test(text);
    // Some fleets hand out the address and a token of their own separately.
    const link = isToken ? { section: "drive", routeId: lastRoute(), key: text } : parseAddress(text.replace(/^[^#]*/, ""));
    refused.value = link.section !== "drive" || !link.routeId;
    if (!refused.value) address.value = link;
  };
  return (
    <Form onSubmit={open}>
      <Field
        name="link"
        label={t.link}
        value={typed.value}
        onChange={(text) => (typed.value = text)}
        help={t.openLinkHelp}
        problem={refused.value && t.notALink}
      />
      <button class="primary">{t.open}</button>
    </Form>
  );
}
