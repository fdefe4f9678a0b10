import type { Alert, Regions } from "../data/api";
import type { Load } from "../data/useLoad";

/** What every page is given. */
export interface PageProps {
  setup: Regions;
  alerts: Load<{ alerts: Alert[] }>;
}
