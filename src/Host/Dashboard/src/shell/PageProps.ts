import type { RegionList, Replies } from "../data/api";
import type { LoadResult } from "../data/useLoad";

/** What every page is given. */
export interface PageProps {
  setup: RegionList;
  alerts: LoadResult<Replies["alerts"]>;
}
