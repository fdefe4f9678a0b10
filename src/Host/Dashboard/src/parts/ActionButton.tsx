import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { describeError } from "./describeError";

/** A button that asks the monitor for something, cannot be pressed twice meanwhile, and says so if it is refused. */
export function ActionButton({ action, children }: { action: () => Promise<unknown>; children: ComponentChildren }) {
  const [state, setState] = useState<{ busy?: boolean; failure?: string }>({});
  const press = () => {
    if (!state.busy) {
      setState({ busy: true });
      action().then(
        () => setState({}),
        (error: unknown) => setState({ failure: describeError(error) }),
      );
    }
  };
  return (
    <>
      <button type="button" aria-disabled={state.busy} onClick={press}>
        {children}
      </button>
      {state.failure && (
        <span class="bad" role="alert">
          {state.failure}
        </span>
      )}
    </>
  );
}
