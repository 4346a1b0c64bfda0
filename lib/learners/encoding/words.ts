// A saved model holds words, so a change to these rules is a change to the model format.

const BEYOND_ASCII = /[\u0080-\uffff]/;
const ASCII_WORD = /[a-z0-9][a-z0-9_]*/g;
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

/** A text's words and emoji, in lower case and Unicode's compatibility form. */
export function wordsOf(text: string): string[] {
  if (!BEYOND_ASCII.test(text)) return text.toLowerCase().match(ASCII_WORD) ?? [];
  return text.normalize("NFKC").toLowerCase().replace(UNSPACED, withBigrams).match(WORD) ?? [];
}
