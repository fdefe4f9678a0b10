import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { Status } from "./api";

/** The stream's forecast event. OpenAPI cannot describe the events of a stream, so this type is not generated. */
interface ForecastUpdate {
  time: string;
  catalogRevision: number;
  regions: { name: string; modelVersion: number; expected: number }[];
}

export interface LiveState {
  status: Status | null;
  forecast: ForecastUpdate | null;
  isDisconnected: boolean;
  /** Goes up each time that the stream is back, when anything may have changed. */
  reconnectCount: number;
  /** Goes up with each alert message, notice and system message. */
  messageCount: number;
  /** Goes up with each status event. Data that the stream does not carry are reloaded on it. */
  statusCount: number;
}

/** The stream sends a status every five seconds, so after this long it is dead even if the socket is open. */
const silenceLimitMs = 17_000;

const initial: LiveState = {
  status: null,
  forecast: null,
  isDisconnected: false,
  reconnectCount: 0,
  messageCount: 0,
  statusCount: 0,
};

export const LiveContext = createContext(initial);

export function useLive(): LiveState {
  return useContext(LiveContext);
}

/** Changes once a region's forecast has moved by enough to see. */
export function forecastRefreshKey({ forecast }: LiveState, region: string): string {
  const regionForecast = forecast?.regions.find(({ name }) => name === region);
  return regionForecast ? `${regionForecast.modelVersion} ${Math.round(Math.log(regionForecast.expected) / 0.02)}` : "";
}

export function useStream(): LiveState {
  const [live, setLive] = useState(initial);
  useEffect(() => {
    const update = (next: (last: LiveState) => Partial<LiveState>) => setLive((last) => ({ ...last, ...next(last) }));
    let stream: EventSource | undefined;
    let timer = 0;
    let lastId = "";
    let attempts = 0;
    const schedule = (action: () => void, ms: number) => {
      clearTimeout(timer);
      timer = setTimeout(action, ms);
    };

    // The browser stops its own retries for good when it gets a proxy's error page.
    const reconnect = () => {
      stream?.close();
      update(() => ({ isDisconnected: true }));
      schedule(connect, 1000);
    };
    const on = (types: string[], next: (last: LiveState, json: string) => Partial<LiveState>) => {
      for (const type of types) {
        stream?.addEventListener(type, (event: MessageEvent<string>) => {
          lastId = event.lastEventId || lastId;
          schedule(reconnect, silenceLimitMs);
          update((last) => next(last, event.data));
        });
      }
    };
    const connect = () => {
      attempts++;
      stream = new EventSource(`api/v1/stream${lastId ? `?lastEventId=${lastId}` : ""}`);
      stream.addEventListener("error", reconnect);
      schedule(reconnect, silenceLimitMs);
      on(["ready", "reset"], (last) => ({
        isDisconnected: false,
        reconnectCount: last.reconnectCount + Number(attempts > 1),
      }));
      on(["status"], (last, json) => ({ status: JSON.parse(json) as Status, statusCount: last.statusCount + 1 }));
      on(["forecast"], (_, json) => ({ forecast: JSON.parse(json) as ForecastUpdate }));
      on(["alert", "notice", "system"], (last) => ({ messageCount: last.messageCount + 1 }));
    };

    // A browser gives a server six connections over HTTP/1.1, so streams in hidden tabs would block the one in view.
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
export function now({ status, forecast }: LiveState): number {
  return Math.max(Date.parse(status?.time ?? "1970"), Date.parse(forecast?.time ?? "1970"));
}
