import type { Count, Sequence } from "../data/api";
import { Quiet } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { chance, number, period, t } from "../words";

export function ChanceTable({ forecast: { windows } }: Pick<Sequence, "forecast">) {
  const sizes = windows[0]?.magnitudes.map(({ magnitude }) => magnitude) ?? [];
  const rows = [
    ...sizes.map((size, index) => [`M${number(size)}+`, ...windows.map(({ magnitudes }) => cell(magnitudes[index]))]),
    [t("As large again, or larger", "Sama besar atau lebih"), ...windows.map(({ aboveLargest }) => cell(aboveLargest))],
  ];
  return (
    <>
      <Table
        label={t("Chances", "Peluang")}
        head={[t("Size", "Besar"), ...windows.map(({ horizonDays }) => period(horizonDays))]}
        rows={rows}
      />
      <Quiet>
        {t(
          "The small figures are how many to expect, 19 times in 20.",
          "Angka kecil adalah kisaran jumlahnya, dengan keyakinan 95%.",
        )}{" "}
        {windows.some(({ capped }) => capped > 0) &&
          t(
            "Some simulations ran away, so the counts may be too low.",
            "Sebagian simulasi terpotong, jadi jumlahnya bisa terlalu rendah.",
          )}
      </Quiet>
    </>
  );
}

function cell(count: Count | null | undefined) {
  return (
    count && (
      <span class="whole">
        <strong>{chance(count.probability)}</strong>
        {count.high > 0 && (
          <small>
            {number(count.low)} {t("to", "s.d.")} {number(count.high)}
          </small>
        )}
      </span>
    )
  );
}
