import "./trusted";
import "./ui/base.css";
import { render } from "preact";
import { address } from "./address";
import { Desk } from "./desk/Desk";
import { Driver } from "./drive/Driver";
import { lastRoute } from "./drive/link";
import { keepOnDevice } from "./updates";

/** A phone that has driven opens on its day. Anything else opens on the desk. */
const opensOnDay = lastRoute() !== "" && matchMedia("(max-width: 700px)").matches;

function App() {
  const { section } = address.value;
  return section === "drive" || (section === "" && opensOnDay) ? <Driver /> : <Desk />;
}

document.body.replaceChildren();
render(<App />, document.body);
void keepOnDevice();
