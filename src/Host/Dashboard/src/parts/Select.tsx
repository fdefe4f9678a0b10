import { useId } from "preact/hooks";

interface Props<T> {
  label: string;
  value: T;
  options: readonly T[];
  name: (option: T) => string;
  onPick: (option: T) => void;
}

export function Select<T extends string | number>({ label, value, options, name, onPick }: Props<T>) {
  const id = useId();
  return (
    <span class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onPick(options[event.currentTarget.selectedIndex] ?? value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {name(option)}
          </option>
        ))}
      </select>
    </span>
  );
}
