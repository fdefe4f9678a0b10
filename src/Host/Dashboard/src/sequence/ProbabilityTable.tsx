import type { Sequence } from "../data/api";
import { MutedText } from "../parts/MutedText";
import { Table } from "../parts/Table";
import { formatHorizon, formatNumber, formatProbability, t } from "../words";

export function ProbabilityTable({ forecast: { windows } }: Pick<Sequence, "forecast">) {
  const sizes = windows[0]?.magnitudes.map(({ magnitude }) => magnitude) ?? [];
  const rows = [
    ...sizes.map((size, index) => [
      `M${formatNumber(size)}+`,
      ...windows.map(({ magnitudes }) => cell(magnitudes[index])),
    ]),
    [t("As large again, or larger", "Sama besar atau lebih"), ...windows.map(({ aboveLargest }) => cell(aboveLargest))],
  ];
  return (
    <>
      <Table
        label={t("Chances", "Peluang")}
        head={[t("Size", "Besar"), ...windows.map(({ horizonDays }) => formatHorizon(horizonDays))]}
        rows={rows}
      />
      <MutedText>
        {t(
          "The small figures are how many to expect, 19 times in 20.",
          "Angka kecil adalah kisaran jumlahnya, dengan keyakinan 95%.",
        )}{" "}
        {windows.some(({ capped }) => capped > 0) &&
          t(
            "Some simulations ran away, so the counts may be too low.",
            "Sebagian simulasi terpotong, jadi jumlahnya bisa terlalu rendah.",
          )}
      </MutedText>
    </>
  );
}

function cell(count: Sequence["forecast"]["windows"][number]["aboveLargest"] | undefined) {
  return (
    count && (
      <span class="whole">
        <strong>{formatProbability(count.probability)}</strong>
        {count.high > 0 && (
          <small>
            {formatNumber(count.low)} {t("to", "s.d.")} {formatNumber(count.high)}
          </small>
        )}
      </span>
    )
  );
}
