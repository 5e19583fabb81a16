// Plain JavaScript, because Jest loads the reporter, which uses this, without a transform.

/**
 * Lays out rows of a name and counts, with a total.
 *
 * @param {string[]} headings
 * @param {[string, ...number[]][]} rows
 * @returns {string}
 */
exports.table = (headings, rows) => {
  const totals = headings.slice(1).map((_, i) => rows.reduce((sum, row) => sum + row[i + 1], 0));
  const cells = [headings, ...rows, ['total', ...totals]].map((row) => row.map(String));
  const widths = headings.map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const pad = (cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return cells.map((row) => row.map(pad).join('   ')).join('\n');
};
