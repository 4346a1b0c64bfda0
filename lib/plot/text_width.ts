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
