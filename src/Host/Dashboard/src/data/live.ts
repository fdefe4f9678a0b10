import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { Outlook, Status } from "./api";

export interface Live {
  status: Status | null;
  outlook: Outlook | null;
  lost: boolean;
  /** Goes up each time that the stream is back, when anything may have changed. */
  connections: number;
  /** Goes up with each alert message, notice and word of trouble. */
  messages: number;
  /** Goes up with each status, for what the stream does not tell of. */
  beats: number;
}

/** The stream speaks every five seconds, so this much silence means that it is dead even if the socket is not. */
const silenceLimitMs = 17_000;

const initial: Live = { status: null, outlook: null, lost: false, connections: 0, messages: 0, beats: 0 };

export const LiveContext = createContext(initial);

export function useLive(): Live {
  return useContext(LiveContext);
}

/** Changes once a region's forecast has moved by enough to see. */
export function forecastBasis({ outlook }: Live, region: string): string {
  const forecast = outlook?.regions.find(({ name }) => name === region);
  return forecast ? `${forecast.modelVersion} ${Math.round(Math.log(forecast.expected) / 0.02)}` : "";
}

export function useStream(): Live {
  const [live, setLive] = useState(initial);
  useEffect(() => {
    const change = (next: (last: Live) => Partial<Live>) => setLive((last) => ({ ...last, ...next(last) }));
    let stream: EventSource | undefined;
    let timer = 0;
    let lastId = "";
    let streams = 0;
    const later = (action: () => void, ms: number) => {
      clearTimeout(timer);
      timer = setTimeout(action, ms);
    };

    // The browser's own retries end for good at a proxy's error page.
    const startAgain = () => {
      stream?.close();
      change(() => ({ lost: true }));
      later(connect, 1000);
    };
    const on = (types: string[], next: (last: Live, json: string) => Partial<Live>) => {
      for (const type of types) {
        stream?.addEventListener(type, (event: MessageEvent<string>) => {
          lastId = event.lastEventId || lastId;
          later(startAgain, silenceLimitMs);
          change((last) => next(last, event.data));
        });
      }
    };
    const connect = () => {
      streams++;
      stream = new EventSource(`api/v1/stream${lastId ? `?lastEventId=${lastId}` : ""}`);
      stream.addEventListener("error", startAgain);
      later(startAgain, silenceLimitMs);
      on(["ready", "reset"], (last) => ({ lost: false, connections: last.connections + Number(streams > 1) }));
      on(["status"], (last, json) => ({ status: JSON.parse(json) as Status, beats: last.beats + 1 }));
      on(["forecast"], (_, json) => ({ outlook: JSON.parse(json) as Outlook }));
      on(["alert", "notice", "system"], (last) => ({ messages: last.messages + 1 }));
    };

    // A browser gives one server six connections over plain HTTP, so streams in hidden tabs would starve the one in view.
    const followVisibility = () => {
      stream?.close();
      clearTimeout(timer);
      if (!document.hidden) {
        connect();
      }
    };
    followVisibility();
    document.addEventListener("visibilitychange", followVisibility);
    return () => {
      document.removeEventListener("visibilitychange", followVisibility);
      clearTimeout(timer);
      stream?.close();
    };
  }, []);
  return live;
}

/** The monitor's time, which in an exercise is not the viewer's. */
export function now({ status, outlook }: Live): number {
  return Math.max(Date.parse(status?.time ?? "1970"), Date.parse(outlook?.time ?? "1970"));
}
