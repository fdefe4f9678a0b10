import { useEffect, useState } from "preact/hooks";
import type { Replies } from "../data/api";
import { get, HttpError, token } from "../data/http";
import { useLive } from "../data/live";
import { describeError } from "../parts/describeError";
import { t } from "../words";

export function SignIn({ operator, onChange }: { operator: string | null; onChange: (name: string | null) => void }) {
  const [typed, setTyped] = useState("");
  const [failure, setFailure] = useState("");
  const signOut = () => {
    token.set(null);
    onChange(null);
  };
  const check = () =>
    void get<Replies["operator"]>("api/v1/operator", true).then(
      ({ name }) => {
        setTyped("");
        setFailure("");
        onChange(name);
      },
      (error: unknown) => {
        if (error instanceof HttpError && error.status === 401) {
          signOut();
        }
        const isWrong = error instanceof HttpError && !error.message.includes("new-secret");
        setFailure(
          isWrong ? t("That is no operator's token.", "Token itu bukan milik operator.") : describeError(error),
        );
      },
    );
  useEffect(() => (token.get() ? check() : undefined), [useLive().reconnectCount]);
  const submit = (event: Event) => {
    event.preventDefault();

    // An HTTP header can carry only printable ASCII.
    token.set(typed.replace(/[^!-~]/g, ""));
    check();
  };
  return operator ? (
    <div class="toolbar">
      <span>
        {t("Signed in as", "Masuk sebagai")} <strong>{operator}</strong>
      </span>
      <button type="button" onClick={signOut}>
        {t("Sign out", "Keluar")}
      </button>
    </div>
  ) : (
    <form class="toolbar" onSubmit={submit}>
      <label class="field">
        {t("Operator's token", "Token operator")}
        <input
          type="password"
          required
          autocomplete="current-password"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </label>
      <button>{t("Sign in", "Masuk")}</button>
      {failure && (
        <span class="bad" role="alert">
          {failure}
        </span>
      )}
    </form>
  );
}
