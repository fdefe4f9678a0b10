/** The operator who is signed in, if any. The lists load again when the count of their actions changes. */
export interface OperatorSession {
  operator: string | null;
  actionCount: number;
  onAction: () => void;
}
