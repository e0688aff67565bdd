// The link and QR code that a driver starts from.

import { timestampDate } from "@bufbuild/protobuf/wkt";
import { useSignal } from "@preact/signals";
import { Check, Copy, ExternalLink, QrCode } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { encode } from "uqr";
import { driverLink } from "../address";
import { PATIENT } from "../api/client";
import type { CreateDriverTokenResponse } from "../gen/restock/v1/session_service_pb";
import { Dialog } from "../ui/Dialog";
import { Field } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { api } from "./fleet";
import { explain } from "./messages";
import { Waiting } from "./parts";

const LIFETIMES: [string, string][] = [
  ["16", "One shift (16 hours)"],
  ["168", "One week"],
  ["744", "One month"],
];

export function DriverLinkButton({ routeId, title }: { routeId: string; title: string }) {
  const open = useSignal(false);
  return (
    <>
      <button onClick={() => (open.value = true)}>
        <QrCode />
        Driver’s link
      </button>
      {open.value && (
        <Dialog
          title={
            <>
              Link for <bdi>{title}</bdi>
            </>
          }
          onClose={() => (open.value = false)}
        >
          <DriverLink routeId={routeId} />
        </Dialog>
      )}
    </>
  );
}

function DriverLink({ routeId }: { routeId: string }) {
  const [hours, setHours] = useState(LIFETIMES[0][0]);
  const [made, setMade] = useState<CreateDriverTokenResponse | string>();
  const copied = useSignal("");
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    let wanted = true;
    void api.session
      .createDriverToken({ routeId, lifetime: { seconds: BigInt(hours) * 3600n } }, PATIENT)
      .catch(explain)
      .then((reply) => wanted && setMade(reply));
    return () => void (wanted = false);
  }, [hours]);
  if (made === undefined) return <Waiting />;
  if (typeof made === "string") return <Notice kind="error">{made}</Notice>;

  const link = driverLink(routeId, made.token);
  const until = made.expireTime && timestampDate(made.expireTime).toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" });
  const copy = async () => {
    box.current?.select();
    // Without HTTPS there is no clipboard, and the selected text is the next best thing.
    if (
      await navigator.clipboard?.writeText(link).then(
        () => true,
        () => false,
      )
    )
      copied.value = link;
  };
  return (
    <>
      <Qr text={link} />
      <p class="muted">The driver scans this with the phone’s camera. Or send the link in a message.</p>
      <div class="row unbroken">
        <input ref={box} name="link" readOnly aria-label="Link" value={link} />
        <button onClick={copy}>
          {copied.value === link ? (
            <>
              <Check />
              Copied
            </>
          ) : (
            <>
              <Copy />
              Copy
            </>
          )}
        </button>
        <a class="button" href={link} target="_blank">
          <ExternalLink />
          Open
        </a>
      </div>
      {until ? (
        <Field label="Valid for" options={LIFETIMES} value={hours} onChange={setHours} help={`It opens only this route, until ${until}.`} />
      ) : (
        <Notice kind="warning">
          This server asks nobody to sign in, so the link does not expire and does not limit the driver to this route.
        </Notice>
      )}
      {/^(localhost|127\.|\[::1\])/.test(location.hostname) && (
        <small>This address works only on this computer. For a phone, open the desk at the server’s network address.</small>
      )}
    </>
  );
}

function Qr({ text }: { text: string }) {
  const { data, size } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return (
    <svg class="qr" role="img" aria-label="QR code of the link" viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges">
      <path d={squares} />
    </svg>
  );
}
