import { HttpError } from "../data/http";
import { t } from "../words";

export function describeError(error: unknown): string {
  return error instanceof HttpError
    ? `${error.message.charAt(0).toUpperCase()}${error.message.slice(1)}.`
    : t("The monitor cannot be reached.", "Monitor tidak dapat dihubungi.");
}
