/** To the second and in UTC, as agencies give it. Seconds tell one earthquake from two. */
export function formatOriginTime(time: string): string {
  return `${new Date(time).toISOString().slice(0, 19).replace("T", " ")} UTC`;
}
