// The library's warnings name its options. Here they name flags instead.

const IN_FLAGS: [RegExp, string][] = [
  [/pass positive: /, "pass --positive "],
  [
    /give their order in classes|the option classes gives another/,
    "--scores CLASS=COLUMN,… says which is which",
  ],
];

/** A warning as a user of the command line can act on it. */
export function inFlags(warning: string): string {
  return IN_FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), warning);
}
