// The library's messages name its options. Here they name flags instead.

const IN_FLAGS: [RegExp, string][] = [
  [/pass positive: /, "pass --positive "],
  [
    /give their order in classes|the option classes gives another/,
    "--scores CLASS=COLUMN,… says which is which",
  ],
  [/and use audit\./, "and audit them: see --plan."],
  [/Draw new rows with planAudit/, "Draw new rows with --plan"],
  [/or use auto or audit$/, "or use --method auto, or --plan and --audit"],
  [/check that positive says/, "check that --positive says"],
  [/check that classes says/, "check that --scores CLASS=COLUMN,… says"],
  [
    /(Use those of their plan|Give the probabilities with which they were drawn), or draw new rows with planAudit/,
    "Label all the rows that --plan draws, and no others",
  ],
  [/(?<=[Ll]ist (?:it|the column) in |or else in )(text|categories|ignore)\b/g, "--$1"],
  [/(?<=in --\w+ or )ignore/, "--ignore"],
  [/with it in groups or ignore/, "with it in --by or --ignore"],
];

/** A message as a user of the command line can act on it. */
export function inFlags(message: string): string {
  return IN_FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
}
