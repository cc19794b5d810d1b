// Tells an edit that loses work from one that corrects a slip.

/** To delete fewer characters than this is to correct a slip, unless they are most of the text. */
const LEAST_DELETION = 20;

/** How many characters of `before` an edit has taken out. */
export function deleted(before: string, after: string): number {
  const most = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return before.length - start - end;
}

export function isLoss(before: string, after: string): boolean {
  const count = deleted(before, after);
  return count >= LEAST_DELETION || (count > 1 && count > before.length / 2);
}
