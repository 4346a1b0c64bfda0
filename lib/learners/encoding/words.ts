// A saved model holds words, so a change to these rules is a change to the model format.

const BEYOND_ASCII = /[\u0080-\uffff]/;
const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*|\p{Extended_Pictographic}/gu;

/** A run of a script that puts no spaces between words. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+/gu;

/** Characters and their bigrams stand in for words, as a dictionary would vary with the runtime. */
function withBigrams(run: string): string {
  const characters = run.match(/\P{M}\p{M}*/gu) ?? [];
  const bigrams = characters.slice(1).map((character, at) => characters[at] + character);
  return ` ${characters.join(" ")} ${bigrams.join(" ")} `;
}

/** Takes a word as a stretch of a text. */
type Visit = (text: string, start: number, end: number) => void;

const UNDERSCORE = 95;

/** Finds the matches of `WORD` in lower-case ASCII. */
function scanAscii(text: string, visit: Visit): void {
  let start = -1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isLetterOrDigit = code >= 97 ? code <= 122 : code >= 48 && code <= 57;
    if (isLetterOrDigit) start = start < 0 ? at : start;
    else if (start >= 0 && code !== UNDERSCORE) {
      visit(text, start, at);
      start = -1;
    }
  }
  if (start >= 0) visit(text, start, text.length);
}

/** Visits a text's words and emoji, in lower case and Unicode's compatibility form. */
export function forEachWord(text: string, visit: Visit): void {
  if (!BEYOND_ASCII.test(text)) return scanAscii(text.toLowerCase(), visit);
  const spaced = text.normalize("NFKC").toLowerCase().replace(UNSPACED, withBigrams);
  for (const word of spaced.match(WORD) ?? []) visit(word, 0, word.length);
}
