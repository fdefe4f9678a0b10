import type { Chance, Position, Regions, Rule } from "../data/api";
import { forecastBasis, now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { chance, question, t } from "../words";

interface Props {
  at: Position;
  asked: Rule & { probability: number };
  issuedAt: string;
  region: string;
}

const hour = 3_600_000;

/** A message may be days old, while the chance has fallen since. */
export function Present({ at, asked, issuedAt, region }: Props) {
  const live = useLive();
  const isOld = now(live) - Date.parse(issuedAt) > hour;
  const rule = useLoad<Regions>(isOld ? "regions" : null).data?.rule;
  const path = rule && question(asked) === question(rule) ? `intensity?lat=${at.latitude}&lon=${at.longitude}` : null;
  const present = useLoad<Chance>(path, forecastBasis(live, region), 5000).data;
  const isSame = present && chance(present.probability) === chance(asked.probability);
  return isOld ? (
    <p>
      {t("That was when issued.", "Itu saat diterbitkan.")}{" "}
      {present && (
        <>
          {isSame ? t("It is still", "Sekarang masih") : t("Now it is", "Sekarang")}{" "}
          <strong>{chance(present.probability)}</strong>.
        </>
      )}
    </p>
  ) : null;
}
