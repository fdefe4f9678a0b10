import { MutedText } from "../parts/MutedText";
import { t } from "../words";

export function Unavailable({ reason }: { reason: string }) {
  return (
    <MutedText>
      {t("Not available", "Tidak tersedia")}: {reason}.
    </MutedText>
  );
}
