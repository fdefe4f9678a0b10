import { t } from "../words";

export const seriesLabels = () => ({ observed: t("Observed", "Teramati"), range: t("95% range", "Kisaran 95%") });
