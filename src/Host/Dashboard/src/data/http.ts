/** The server's own refusal, as against a failure to reach it. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

const tokenKey = "aftershock-token";

/** Kept for this tab alone, so that closing it signs the operator out. */
export const token = {
  get: () => sessionStorage.getItem(tokenKey),
  set: (value: string | null) =>
    value === null ? sessionStorage.removeItem(tokenKey) : sessionStorage.setItem(tokenKey, value),
};

export function get<T>(address: string, signedIn = false, unwanted?: AbortSignal): Promise<T> {
  return request(address, { headers: signedIn ? credentials() : {} }, unwanted);
}

export function send<T>(method: "POST" | "DELETE", path: string, body: object = {}): Promise<T> {
  const headers = { ...credentials(), "Content-Type": "application/json" };
  return request(`api/v1/${path}`, { method, headers, body: method === "POST" ? JSON.stringify(body) : null });
}

function credentials(): Record<string, string> {
  const held = token.get();
  return held ? { Authorization: `Bearer ${held}` } : {};
}

async function request<T>(address: string, options: RequestInit, unwanted?: AbortSignal): Promise<T> {
  // The first to ask for a study waits for it to be worked out.
  const deadline = AbortSignal.timeout(/hazard|residuals|envelope|sequences\//.test(address) ? 120_000 : 15_000);
  const response = await fetch(address, {
    ...options,
    signal: unwanted ? AbortSignal.any([deadline, unwanted]) : deadline,
  });
  if (!response.ok) {
    const problem = (await response.json().catch(() => ({}))) as { detail?: string };
    throw new Refusal(problem.detail ?? `HTTP ${response.status}`, response.status);
  }
  return (await response.json()) as T;
}
