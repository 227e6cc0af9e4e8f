/** A value from the file, for a message. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

/** A copy that owns its characters. In V8 a substring keeps the whole piece of the file that it was cut from alive. */
export function detach<Text extends string | undefined>(text: Text): Text {
  return (text && [text[0], text.slice(1)].join('')) as Text;
}

/** Remembers the latest results, since files repeat a few keys and values millions of times. Results are shared. */
export function memoize<Result>(interpret: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, { result: Result }>();
  return (text) => {
    let known = results.get(text);
    if (!known) {
      if (results.size >= 500) results.clear();
      const own = detach(text);
      known = { result: interpret(own) };
      if (own.length <= 200) results.set(own, known);
    }
    return known.result;
  };
}

/** One detached string for all that are equal and recent. */
export const intern = memoize((text) => text);
