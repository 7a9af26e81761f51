import { h } from './dom.js';

/** @typedef {string | number | boolean | null | undefined} Cell */

/**
 * A spreadsheet runs a cell that starts like a formula, even a quoted one; an apostrophe keeps it text. Where the list
 * separator is a semicolon or a tab, a cell can also start after one of those.
 * @param {Cell} value
 */
function cell(value) {
  if (typeof value !== 'string') return String(value ?? '');
  const text = value.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

/**
 * @param {string} name of the file, without its ending
 * @param {Cell[][]} rows the header first
 */
function download(name, rows) {
  // The byte order mark is what makes Excel read UTF-8.
  const text = `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv;charset=utf-8' }));
  h('a', { href, download: `${name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-/, '')}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} name @param {() => Cell[][]} rows */
export function csvButton(name, rows) {
  return h(
    'button.quiet',
    { type: 'button', 'aria-label': `CSV of ${name}`, onclick: () => download(name, rows()) },
    '↓ CSV',
  );
}
