/** Widths as a share of the font's size: Helvetica's, by kind of letter, rounded up. */
const WIDTHS: [RegExp, number][] = [
  [/[ijltfrI.,:;'!|() -]/, 0.33],
  [/[mwMW%@]/, 0.95],
  [/[A-Z]/, 0.75],
  [/[ -\u2e7f]/, 0.6],
];

/** About how many pixels wide a text is. There is no canvas to measure it on. */
export function textWidth(text: string, fontSize: number): number {
  let width = 0;
  for (const letter of text) width += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1.1;
  return Math.ceil(width * fontSize);
}

/** A text in lines of at most `width` pixels, broken at its spaces. */
export function wrapText(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
