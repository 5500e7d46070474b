const MOST_ANSWERS = 512;
/** A longer text is seldom met twice. */
const LONGEST_TEXT = 200;

/** Remembers what a pure function makes of the names that programs repeat. Its memory is bounded. */
export function memoized<Answer extends object | string>(read: (text: string) => Answer): (text: string) => Answer {
  const answers = new Map<string, Answer>();
  return (text) => {
    let answer = answers.get(text);
    if (answer !== undefined) return answer;
    answer = read(text);
    if (answers.size >= MOST_ANSWERS) answers.clear();
    if (text.length <= LONGEST_TEXT) answers.set(text, answer);
    return answer;
  };
}
