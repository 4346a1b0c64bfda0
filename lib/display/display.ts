import { toHtml } from "./html.ts";
import { toText } from "./text.ts";
import type { View } from "./view.ts";

export { type Bar, type Cell, percent, rounded, type View } from "./view.ts";

/** A notebook output: the same content under each of its media types. */
export type MediaBundle = Record<string, unknown>;

const JUPYTER = Symbol.for("Jupyter.display");
// Deno's console honours Node's symbol too.
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/**
 * Makes a function that teaches a value how to show itself, and returns that value. The two methods
 * are hidden and shared, so the value stays plain data and nothing is drawn until it is shown.
 */
export function showing<Value extends object>(
  inNotebook: (value: Value) => MediaBundle | Promise<MediaBundle>,
  inTerminal: (value: Value) => string,
): <Own extends Value>(value: Own) => Own {
  const hidden = (show: (value: Value) => unknown): PropertyDescriptor => ({
    configurable: true,
    value(this: Value) {
      return show(this);
    },
  });
  const [jupyter, inspect] = [hidden(inNotebook), hidden(inTerminal)];
  return (value) =>
    Object.defineProperty(Object.defineProperty(value, JUPYTER, jupyter), INSPECT, inspect);
}

/** A view as a notebook output. */
export function toBundle(view: View): MediaBundle {
  return { "text/html": toHtml(view), "text/plain": toText(view) };
}

/** As {@linkcode showing}, for a result that shows as a table. Call it once for each kind. */
export function displayedAs<Value extends object>(
  viewOf: (value: Value) => View,
): <Own extends Value>(value: Own) => Own {
  return showing<Value>((value) => toBundle(viewOf(value)), (value) => toText(viewOf(value)));
}
