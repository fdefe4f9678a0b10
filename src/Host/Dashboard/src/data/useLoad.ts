import { useEffect, useRef, useState } from "preact/hooks";
import { get, HttpError } from "./http";
import { useLive } from "./live";

/** Neither is set while it loads. Both are when a refresh failed and the last result still shows. */
export interface LoadResult<T> {
  data?: T | undefined;
  error?: Error;
}

const retryMs = 5000;

/**
 * Loads a route of the API, and loads it again when `refreshKey` changes or the connection is back. Requests never
 * overlap, and are at least `minIntervalMs` apart. A null path loads nothing.
 */
export function useLoad<T>(
  path: string | null,
  refreshKey: unknown = "",
  minIntervalMs = 1000,
  signedIn = false,
): LoadResult<T> {
  const { reconnectCount } = useLive();
  const [result, setResult] = useState<LoadResult<T> & { path: string }>();
  const refresh = useRef<() => void>(() => undefined);

  // This effect must come first, so that a change of both the key and the path makes only one request.
  useEffect(() => refresh.current(), [refreshKey, reconnectCount]);
  useEffect(() => {
    if (path === null) {
      return;
    }
    const state = { isRequested: false, isRunning: false, isDisposed: false };
    const abort = new AbortController();
    const run = async () => {
      state.isRunning = true;
      while (state.isRequested && !state.isDisposed) {
        state.isRequested = false;
        const waitMs = await get<T>(`api/v1/${path}`, signedIn, abort.signal).then(succeed, fail);
        await new Promise((resolve) => setTimeout(resolve, waitMs));
      }
      state.isRunning = false;
    };
    const succeed = (data: T) => {
      setResult((last) => (state.isDisposed ? last : { path, data }));
      return minIntervalMs;
    };
    const fail = (cause: unknown) => {
      const error = cause instanceof Error ? cause : new Error(String(cause));
      const isFinal = error instanceof HttpError && error.status < 500;
      setResult((last) =>
        state.isDisposed ? last : { path, error, data: !isFinal && last?.path === path ? last.data : undefined },
      );
      state.isRequested ||= !isFinal;
      return isFinal ? minIntervalMs : retryMs;
    };
    refresh.current = () => {
      state.isRequested = true;
      if (!state.isRunning) {
        void run();
      }
    };
    refresh.current();
    return () => {
      state.isDisposed = true;
      abort.abort();
    };
  }, [path]);

  return result?.path === path ? result : {};
}
