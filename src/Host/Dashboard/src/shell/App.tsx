import { useEffect, useLayoutEffect } from "preact/hooks";
import type { RegionList, Replies } from "../data/api";
import { LiveContext, useLive, useStream } from "../data/live";
import { useLoad } from "../data/useLoad";
import { choiceParam, useAddress } from "../link";
import { ModelsPage } from "../models/ModelsPage";
import { OperationsPage } from "../operations/OperationsPage";
import { Overview } from "../overview/Overview";
import { Loaded } from "../parts/Loaded";
import { SequencePage } from "../sequence/SequencePage";
import { Banners } from "./Banners";
import { Header, views } from "./Header";
import { isDark, language } from "./preferences";

const pages = { overview: Overview, sequence: SequencePage, models: ModelsPage, operations: OperationsPage };

export function App() {
  useAddress();
  const live = useStream();
  useLayoutEffect(() => {
    document.documentElement.lang = language();
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  });
  return (
    <LiveContext.Provider value={live}>
      <Shell />
    </LiveContext.Provider>
  );
}

function Shell() {
  const { status, messageCount, isDisconnected } = useLive();

  // These load only once the stream is up, so that no change can be missed between the two.
  const setup = useLoad<RegionList>(status && "regions");
  const alerts = useLoad<Replies["alerts"]>(status && "alerts", messageCount, 250);
  const view = choiceParam("view", views);
  const open = alerts.data?.alerts.length ?? 0;
  useEffect(() => {
    document.title = `${isDisconnected || status?.stale ? "⚠ " : ""}${open > 0 ? `(${open}) ` : ""}Aftershock`;
  });
  const Page = pages[view];
  return (
    <>
      <Header view={view} openAlerts={open} />
      <Banners alertsFailed={!!alerts.error} />
      <main class={`${view}${isDisconnected ? " lost" : ""}`}>
        <Loaded load={setup}>{(regions) => <Page setup={regions} alerts={alerts} />}</Loaded>
      </main>
    </>
  );
}
