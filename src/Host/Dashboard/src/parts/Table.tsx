import type { ComponentChildren } from "preact";
import { MutedText } from "./MutedText";

interface Props {
  label: string;
  head: string[];
  rows: ComponentChildren[][];
  empty?: string;
}

/** A table that is too wide scrolls on its own, also by keyboard. */
export function Table({ label, head, rows, empty }: Props) {
  if (rows.length === 0) {
    return <MutedText>{empty}</MutedText>;
  }
  return (
    <div class="table" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th scope="col">{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([first, ...rest]) => (
            <tr>
              <th scope="row">{first}</th>
              {rest.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
