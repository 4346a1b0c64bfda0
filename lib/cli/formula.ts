/** What a spreadsheet would take for the start of a formula. Such text gets a leading apostrophe. */
export const FORMULA = /^[\t\r]|^\s*[=+\-@]/;
