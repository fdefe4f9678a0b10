import type { Position, RegionList, Replies, Rule } from "../data/api";
import { forecastRefreshKey, now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { describeRule, formatProbability, t } from "../words";

interface Props {
  position: Position;
  issued: Rule & { probability: number };
  issuedAt: string;
  region: string;
}

const hourMs = 3_600_000;

/** Shows the probability now beside an old message, since it may have fallen a long way. */
export function CurrentProbability({ position, issued, issuedAt, region }: Props) {
  const live = useLive();
  const isOld = now(live) - Date.parse(issuedAt) > hourMs;
  const rule = useLoad<RegionList>(isOld ? "regions" : null).data?.rule;
  const path =
    rule && describeRule(issued) === describeRule(rule)
      ? `intensity?lat=${position.latitude}&lon=${position.longitude}`
      : null;
  const current = useLoad<Replies["intensity"]>(path, forecastRefreshKey(live, region), 5000).data;
  const isSame = current && formatProbability(current.probability) === formatProbability(issued.probability);
  return isOld ? (
    <p>
      {t("That was when issued.", "Itu saat diterbitkan.")}{" "}
      {current && (
        <>
          {isSame ? t("It is still", "Sekarang masih") : t("Now it is", "Sekarang")}{" "}
          <strong>{formatProbability(current.probability)}</strong>.
        </>
      )}
    </p>
  ) : null;
}
