/** A value from the file, for a message. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

/** From this length on, a substring in V8 keeps the whole piece of the file that it was cut from alive. */
const SHARING_LENGTH = 13;

/** A copy that owns its characters. */
export function detach<Text extends string | undefined>(text: Text): Text {
  return text && text.length >= SHARING_LENGTH ? ([text[0], text.slice(1)].join('') as Text) : text;
}

/** Remembers the last result, for values that change with the compound. Results are shared. */
export function memoizeLast<Result>(interpret: (text: string) => Result): (text: string) => Result {
  let last: { text: string; result: Result } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, result: interpret(text) };
    return last.result;
  };
}

interface Memo<Result> {
  text: string;
  result: Result;
  /** What was asked for next, the last time. */
  next?: Memo<Result>;
}

/**
 * Remembers the latest results, since files repeat a few keys and values millions of times. They also repeat their
 * order, so a guess at the next text mostly saves hashing it. Results are shared.
 */
export function memoize<Result>(interpret: (text: string) => Result, most = 500): (text: string) => Result {
  const memos = new Map<string, Memo<Result>>();
  let last: Memo<Result> | undefined;
  return (text) => {
    let memo = last?.next?.text === text ? last.next : memos.get(text);
    if (!memo) {
      const own = detach(text);
      if (own.length > 200) return interpret(own);
      if (memos.size >= most) {
        memos.clear();
        last = undefined;
      }
      memos.set(own, (memo = { text: own, result: interpret(own) }));
    }
    if (last) last.next = memo;
    last = memo;
    return memo.result;
  };
}

/** One detached string for all that are equal and recent. */
export const intern = memoize((text) => text);
