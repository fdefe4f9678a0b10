/** Who is signed in, and a count of their actions, by which the lists know to load again. */
export interface Desk {
  operator: string | null;
  acts: number;
  acted: () => void;
}
