import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { reasonOf } from "./Loaded";

/** A button that asks the monitor for something, cannot be pressed twice meanwhile, and says so if it is refused. */
export function ActionButton({ act, children }: { act: () => Promise<unknown>; children: ComponentChildren }) {
  const [state, setState] = useState<{ busy?: boolean; failure?: string }>({});
  const press = () => {
    if (!state.busy) {
      setState({ busy: true });
      act().then(
        () => setState({}),
        (error: unknown) => setState({ failure: reasonOf(error) }),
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
