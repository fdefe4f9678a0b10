import { now, useLive } from "../data/live";
import { Link } from "../link";
import { formatTime, t } from "../words";
import { isDark, language, prefer } from "./preferences";

export const views = ["overview", "sequence", "models", "operations"] as const;

type View = (typeof views)[number];

export function Header({ view, openAlerts }: { view: View; openAlerts: number }) {
  const live = useLive();
  const names: Record<View, string> = {
    overview: t("Overview", "Ikhtisar"),
    sequence: t("Sequences", "Rangkaian"),
    models: t("Models", "Model"),
    operations: t("Operations", "Operasi"),
  };
  const counts: Partial<Record<View, number>> = { overview: openAlerts, operations: live.status?.troubles.length ?? 0 };
  const other = language() === "id" ? "en" : "id";
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" width="26" height="26" />
        Aftershock
      </h1>
      <nav aria-label={t("Pages", "Halaman")}>
        {views.map((name) => (
          <Link to={{ view: name }} current={name === view}>
            {names[name]}
            {!!counts[name] && <span class="count">{counts[name]}</span>}
          </Link>
        ))}
      </nav>
      <span id="clock">{live.status && formatTime(now(live))}</span>
      <span class="switches">
        <button type="button" lang={other} onClick={() => prefer("lang", other)}>
          {other === "id" ? "Indonesia" : "English"}
        </button>
        <button type="button" onClick={() => prefer("theme", isDark() ? "light" : "dark")}>
          {isDark() ? t("Light", "Terang") : t("Dark", "Gelap")}
        </button>
      </span>
    </header>
  );
}
