import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad, type LoadResult } from "../data/useLoad";
import { language } from "../shell/preferences";

/** Deliveries and operators' actions are not on the stream, so the history is loaded again with each status. */
export function useAlertHistory(alertId: string, refreshKey = 0): LoadResult<Replies["alerts/{id}"]> {
  const { statusCount, messageCount } = useLive();
  return useLoad(
    `alerts/${encodeURIComponent(alertId)}?language=${language()}`,
    `${messageCount} ${statusCount} ${refreshKey}`,
    300,
  );
}
