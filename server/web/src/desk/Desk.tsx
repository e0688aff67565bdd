// The dispatcher's desk: its frame, its sign-in, and which page is open.

import { useSignal } from "@preact/signals";
import { ChartColumn, LogOut, Map as MapIcon, Route, Truck, Upload } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { address, href } from "../address";
import { needsToken } from "../api/errors";
import { keep } from "../preferences";
import { Field, Form } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { update } from "../updates";
import "./desk.css";
import { routes, token, trouble, watchRoutes } from "./fleet";
import { MapPage } from "./map/MapPage";
import { explain } from "./messages";
import { Waiting } from "./parts";
import { Results } from "./results/Results";
import { Editor } from "./routes/Editor";
import { RouteList } from "./routes/RouteList";
import { RoutePage } from "./routes/RoutePage";
import { Setup } from "./setup/Setup";
import { Today } from "./today/Today";

const PAGES = [
  ["today", "Today", Truck],
  ["routes", "Routes", Route],
  ["map", "Map", MapIcon],
  ["results", "Results", ChartColumn],
  ["new", "Import", Upload],
] as const;

function setToken(value: string) {
  keep("token", value);
  token.value = value;
}

export function Desk() {
  useEffect(watchRoutes, [token.value]);
  useEffect(() => void (document.documentElement.lang = "en"), []);
  const { section, routeId } = address.value;
  const current = section === "edit" ? "routes" : section || "today";
  const locked = needsToken(trouble.value);
  if (locked && !routes.value) return <SignIn />;

  return (
    <div class="desk">
      <nav aria-label="Pages">
        <a class="brand" href={href("today")}>
          <img src="icon.svg" alt="" width="28" height="28" />
          restock
        </a>
        {PAGES.map(([page, label, Icon]) => (
          <a key={page} href={href(page)} aria-current={page === current ? "page" : undefined}>
            <Icon />
            {label}
          </a>
        ))}
        {token.value && (
          <button onClick={() => setToken("")}>
            <LogOut />
            Sign out
          </button>
        )}
      </nav>
      <main>
        {update.value && <Notice action={<button onClick={update.value}>Update</button>}>A new version of this page is ready.</Notice>}
        {locked ? (
          <Notice kind="error" action={<button onClick={() => setToken("")}>Sign in again</button>}>
            {explain(trouble.value)}
          </Notice>
        ) : (
          trouble.value !== undefined && (
            <Notice kind="warning">The server cannot be reached, so this page is not up to date. It will catch up by itself.</Notice>
          )
        )}
        {routes.value ? <Page section={section} routeId={routeId} /> : trouble.value === undefined && <Waiting />}
      </main>
    </div>
  );
}

function Page({ section, routeId }: { section: string; routeId: string }) {
  switch (section) {
    case "routes":
      return routeId ? <RoutePage key={routeId} routeId={routeId} /> : <RouteList />;
    case "edit":
      return <Editor key={routeId} routeId={routeId} />;
    case "map":
      return <MapPage />;
    case "results":
      return <Results routeId={routeId} />;
    case "new":
      return <Setup />;
    default:
      return <Today routeId={routeId} />;
  }
}

function SignIn() {
  const typed = useSignal("");
  const malformed = useSignal(false);
  const submit = () => {
    // A key copied from a message often comes with line breaks, or with its header's first word.
    const entered = typed.value.replace(/^\s*Bearer\s/i, "").replace(/\s/g, "");
    malformed.value = !/^[!-~]+$/.test(entered);
    if (!malformed.value) setToken(entered);
  };
  const problem = malformed.value ? "That is not an access key. Copy it again, whole." : token.value !== "" && explain(trouble.value);
  return (
    <main class="card sign-in">
      <Form onSubmit={submit}>
        <img src="icon.svg" alt="" width="44" height="44" />
        <h1>Sign in to restock</h1>
        <Field
          name="token"
          type="password"
          label="Access key"
          value={typed.value}
          onChange={(text) => (typed.value = text)}
          problem={problem}
          help="A planner’s token, from whoever runs this server. This browser keeps it until you sign out."
        />
        <button class="primary">Sign in</button>
        <a href={href("drive")}>I am a driver</a>
      </Form>
    </main>
  );
}
