import { useState } from "preact/hooks";
import type { Replies, Town } from "../data/api";
import { get } from "../data/http";
import { useLoad } from "../data/useLoad";
import { navigate } from "../link";
import { formatNumber, t } from "../words";

export function TownSearch() {
  const [typed, setTyped] = useState("");
  const path = typed.trim().length < 2 ? null : `towns?limit=6&search=${encodeURIComponent(typed.trim())}`;
  const towns = useLoad<Replies["towns"]>(path).data?.towns;
  const choose = (town: Town | undefined) => {
    if (town) {
      setTyped("");
      navigate({
        lat: town.latitude.toFixed(2),
        lon: town.longitude.toFixed(2),
        map: `${town.latitude},${town.longitude},8`,
      });
    }
  };

  // Enter may come before the list does.
  const submit = (event: Event) => {
    event.preventDefault();
    if (path) {
      get<Replies["towns"]>(`api/v1/${path}`).then(
        (found) => choose(found.towns[0]),
        () => undefined,
      );
    }
  };
  const label = t("Find a town", "Cari kota");
  return (
    <form class="search" role="search" onSubmit={submit}>
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {towns && (
        <div class="found">
          {towns.map((town) => (
            <button type="button" onClick={() => choose(town)}>
              {town.name}{" "}
              <small>
                {formatNumber(Math.round(town.population))} {t("people", "jiwa")}
              </small>
            </button>
          ))}
          {towns.length === 0 && (
            <p role="status">{t("No such town. Click the map instead.", "Kota tidak ditemukan. Klik saja petanya.")}</p>
          )}
        </div>
      )}
    </form>
  );
}
