const COMMENT_LINE = /^[ \t]*(?:\/\/|#|```).*/gm;

/**
 * JSON as Python and people write it: with NaN and Infinity (read as null), comment lines, a comma before a closing
 * bracket, or a line break in a string. What is still no JSON throws the error that `JSON.parse` gives for the text.
 */
export function parseLenientJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      return JSON.parse(mend(text.replace(COMMENT_LINE, '')));
    } catch {
      throw error;
    }
  }
}

function mend(text: string): string {
  let isInString = false;
  return text.replace(/\\.|["\t\n]|-?Infinity|NaN|,(?=\s*[\]}])/g, (token) => {
    if (token === '"') isInString = !isInString;
    if (token === '\t' || token === '\n') return ' ';
    if (isInString || token === '"') return token;
    return token === ',' ? '' : 'null';
  });
}
