import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };

interface Props {
  kind?: keyof typeof ICONS;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ kind = "info", action, children }: Props) {
  const Icon = ICONS[kind];
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : "status"}>
      <Icon />
      <div>{children}</div>
      {action}
    </div>
  );
}
