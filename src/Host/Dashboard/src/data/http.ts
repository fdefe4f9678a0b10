/** The server answered with an error status. Any other error means that it could not be reached. */
export class HttpError extends Error {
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

export function get<T>(address: string, signedIn = false, signal?: AbortSignal): Promise<T> {
  return request(address, { headers: signedIn ? credentials() : {} }, signal);
}

export function send<T>(method: "POST" | "DELETE", path: string, body: object = {}): Promise<T> {
  const headers = { ...credentials(), "Content-Type": "application/json" };
  return request(`api/v1/${path}`, { method, headers, body: method === "POST" ? JSON.stringify(body) : null });
}

function credentials(): Record<string, string> {
  const current = token.get();
  return current ? { Authorization: `Bearer ${current}` } : {};
}

async function request<T>(address: string, options: RequestInit, signal?: AbortSignal): Promise<T> {
  // These routes compute their result on the first request, which can take a minute.
  const deadline = AbortSignal.timeout(/hazard|residuals|envelope|sequences\//.test(address) ? 120_000 : 15_000);
  const response = await fetch(address, {
    ...options,
    signal: signal ? AbortSignal.any([deadline, signal]) : deadline,
  });
  if (!response.ok) {
    const problem = (await response.json().catch(() => ({}))) as { detail?: string };
    throw new HttpError(problem.detail ?? `HTTP ${response.status}`, response.status);
  }
  return (await response.json()) as T;
}
