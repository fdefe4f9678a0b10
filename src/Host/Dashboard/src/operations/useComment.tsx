import { useState } from "preact/hooks";
import { send } from "../data/http";
import type { OperatorSession } from "./OperatorSession";

/** A field for the operator's comment, and a function that posts an action with it. */
export function useComment(session: OperatorSession, label: string) {
  const [comment, setComment] = useState("");
  const field = (
    <input
      class="comment"
      aria-label={label}
      placeholder={label}
      maxLength={1000}
      value={comment}
      onInput={(event) => setComment(event.currentTarget.value)}
    />
  );
  const post = async (path: string, body: object = {}) => {
    await send("POST", path, { ...body, comment: comment || null });
    setComment("");
    session.onAction();
  };
  return { field, post };
}
