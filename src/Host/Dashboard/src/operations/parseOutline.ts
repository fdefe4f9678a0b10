/** Reads corners from a plain list of numbers in pairs, or from the positions in a pasted GeoJSON polygon. */
export function parseOutline(text: string): number[][] {
  const readNumbers = (part: string) => (part.replaceAll("−", "-").match(/-?\d+(\.\d+)?/g) ?? []).map(Number);
  const coordinates = text.split('"coordinates"')[1]?.split(/["}]/)[0] ?? text;
  const positions = coordinates.match(/\[[^[\]]+\]/g) ?? [];
  if (positions.length > 1) {
    return positions.map((position) => readNumbers(position).slice(0, 2));
  }
  const numbers = readNumbers(text);
  return numbers.flatMap((_, i) => (i % 2 === 0 ? [numbers.slice(i, i + 2)] : []));
}
