import { useEffect, useRef, useState } from "preact/hooks";
import { get, Refusal } from "./http";
import { useLive } from "./live";

/** Neither is set while it loads. Both are when a refresh failed and the last result still shows. */
export interface Load<T> {
  data?: T | undefined;
  error?: Error;
}

const retryMs = 5000;

/**
 * Follows a route of the API. It is asked again when `basis` changes and after a break in the connection, but never twice at once or
 * within `gapMs`. A null path asks for nothing.
 */
export function useLoad<T>(path: string | null, basis: unknown = "", gapMs = 1000, signedIn = false): Load<T> {
  const { connections } = useLive();
  const [result, setResult] = useState<Load<T> & { path: string }>();
  const refresh = useRef<() => void>(() => undefined);

  // Before the next effect, so that a change of both asks only once.
  useEffect(() => refresh.current(), [basis, connections]);
  useEffect(() => {
    if (path === null) {
      return;
    }
    const state = { wanted: false, busy: false, over: false };
    const unwanted = new AbortController();
    const run = async () => {
      state.busy = true;
      while (state.wanted && !state.over) {
        state.wanted = false;
        const waitMs = await get<T>(`api/v1/${path}`, signedIn, unwanted.signal).then(succeed, fail);
        await new Promise((resolve) => setTimeout(resolve, waitMs));
      }
      state.busy = false;
    };
    const succeed = (data: T) => {
      setResult((last) => (state.over ? last : { path, data }));
      return gapMs;
    };
    const fail = (cause: unknown) => {
      const error = cause instanceof Error ? cause : new Error(String(cause));
      const isFinal = error instanceof Refusal && error.status < 500;
      setResult((last) =>
        state.over ? last : { path, error, data: !isFinal && last?.path === path ? last.data : undefined },
      );
      state.wanted ||= !isFinal;
      return isFinal ? gapMs : retryMs;
    };
    refresh.current = () => {
      state.wanted = true;
      if (!state.busy) {
        void run();
      }
    };
    refresh.current();
    return () => {
      state.over = true;
      unwanted.abort();
    };
  }, [path]);

  return result?.path === path ? result : {};
}
