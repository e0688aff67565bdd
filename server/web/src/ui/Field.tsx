import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

interface Props {
  label: ComponentChildren;
  value: string;
  onChange: (value: string) => void;
  help?: ComponentChildren;
  problem?: string | false;
  /** Makes it a menu of these values and their labels. */
  options?: (readonly [string, string])[];
  type?: "text" | "search" | "password";
  numeric?: boolean;
  placeholder?: string;
  name?: string;
}

/** A labelled text box or menu, with its help or its problem below. */
export function Field({ label, value, onChange, help, problem, options, type = "text", numeric, placeholder, name }: Props) {
  const id = useId();
  const note = problem || help;
  const shared = { id, name, value, "aria-invalid": Boolean(problem), "aria-describedby": note ? `${id}-note` : undefined };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {options ? (
        <select {...shared} onChange={(event) => onChange(event.currentTarget.value)}>
          {options.map(([key, text]) => (
            <option key={key} value={key}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          {...({ type } as { type: "text" })}
          inputMode={numeric ? "decimal" : undefined}
          placeholder={placeholder}
          autocomplete="off"
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
      {note && (
        <small id={`${id}-note`} class={problem ? "problem" : ""} role={problem ? "alert" : undefined}>
          {note}
        </small>
      )}
    </div>
  );
}

export function Form({
  onSubmit,
  children,
  ...rest
}: {
  onSubmit: () => unknown;
  children: ComponentChildren;
  class?: string;
  id?: string;
}) {
  const submit = (event: Event) => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <form noValidate class="stack" {...rest} onSubmit={submit}>
      {children}
    </form>
  );
}
