import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { formatNumber, formatTime, t } from "../words";

export function Rejected() {
  return (
    <Loaded load={useLoad<Replies["rejected"]>("rejected?limit=10", useLive().statusCount)}>
      {({ rejected }) => (
        <Table
          label={t("The latest ten", "Sepuluh terakhir")}
          head={[t("Time", "Waktu"), t("Reason", "Alasan")]}
          empty={t("None.", "Tidak ada.")}
          rows={rejected.map((x) => [
            formatTime(x.time),
            <details>
              <summary class="long">
                {x.where}: {x.reason}
                {x.count > 1 && ` (${formatNumber(x.count)}×)`}
              </summary>
              <p class="wording">{x.content}</p>
            </details>,
          ])}
        />
      )}
    </Loaded>
  );
}
