import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { isDark } from "../shell/preferences";
import { formatNumber, t } from "../words";
import { observeSize } from "./observeSize";

type Values = (number | null)[];

export interface Axis {
  label: string;
  /** `asinh` is logarithmic but for a straight part near zero, so that it can show a count of none. */
  scale?: "log" | "asinh" | "time";
  ticks?: number[];
  format?: (value: number) => string;
  range?: [number, number];
}

interface Props {
  x: Axis;
  y: Axis;
  at: number[];
  band?: { label: string; low: Values; high: Values };
  line?: { label: string; values: Values };
  observed?: { label: string; values: Values; joined?: boolean };
}

/** A model's line and range against what was observed. The three differ in shape as well as colour. */
export function Chart(props: Props) {
  const box = useRef<HTMLDivElement>(null);
  const { x, y, band, line, observed } = props;
  useEffect(() => {
    const target = box.current;
    if (!target) {
      return;
    }
    let plot = draw(target, props);
    const stop = observeSize(target, (forPaper) => {
      if (forPaper) {
        plot.destroy();
        plot = draw(target, props);
      } else {
        plot.setSize({ width: target.clientWidth, height: target.clientHeight });
      }
    });
    return () => {
      stop();
      plot.destroy();
    };
  }, [JSON.stringify(props), isDark()]);
  return (
    <figure class="chart">
      <div ref={box} role="img" aria-label={`${y.label} ${t("against", "terhadap")} ${x.label}`} />
      <figcaption>
        {observed && <span class={observed.joined ? "key observed joined" : "key observed"}>{observed.label}</span>}
        {line && <span class="key model">{line.label}</span>}
        {band && <span class="key band">{band.label}</span>}
      </figcaption>
    </figure>
  );
}

function draw(target: HTMLElement, { x, y, at, band, line, observed }: Props): uPlot {
  const colour = (name: string) => getComputedStyle(target).getPropertyValue(`--${name}`);
  const size = Math.max(10, 0.8 * Number.parseFloat(getComputedStyle(target).fontSize));
  const none = at.map(() => null);
  const edge = { points: { show: false }, stroke: "transparent" };
  const dots = { show: !observed?.joined, size: 7, fill: colour("observed") };
  const axis = ({ label, scale, ticks, format }: Axis): uPlot.Axis => ({
    label,
    stroke: colour("quiet"),
    font: `${size}px system-ui`,
    labelFont: `${size}px system-ui`,
    labelSize: 1.7 * size,
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
    ...(ticks && {
      splits: (_, __, min, max) => ticks.filter((tick) => tick >= min && tick <= max),
      filter: (_, all) => all,
    }),
    ...(scale !== "time" && {
      values: (_, all: Values) => all.map((value) => (value === null ? "" : (format ?? formatNumber)(value))),
    }),
  });
  return new uPlot(
    {
      width: target.clientWidth,
      height: target.clientHeight,
      legend: { show: false },
      cursor: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: { x: toPlotScale(x), y: toPlotScale(y) },
      axes: [
        { ...axis(x), size: x.scale === "time" ? 3.3 * size : 2.2 * size },
        { ...axis(y), size: 4.3 * size },
      ],
      bands: band ? [{ series: [2, 1], fill: colour("band") }] : [],
      series: [
        {},
        edge,
        edge,
        { stroke: colour("model"), width: 2, dash: observed?.joined ? [7, 4] : [], points: { show: at.length === 1 } },
        { stroke: colour("observed"), width: 2, points: dots, ...(!observed?.joined && { paths: () => null }) },
      ],
    },
    [at, band?.low ?? none, band?.high ?? none, line?.values ?? none, observed?.values ?? none],
    target,
  );
}

function toPlotScale({ scale, range }: Axis): uPlot.Scale {
  const distribution = scale ? { log: 3, asinh: 4, time: 1 }[scale] : 1;

  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enum exists in its types alone.
  return { time: scale === "time", asinh: 0.1, distr: distribution, ...(range && { range: () => range }) };
}

export const decades = Array.from({ length: 14 }, (_, power) => Number(`1e${power - 7}`));
